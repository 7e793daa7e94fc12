// Why a header or another file that a build needs is not there.
import { basename, dirname, join, relative } from "node:path";
import { libraryProviding } from "../libraries/find-library.js";
import { displayPath } from "../system/diagnostic.js";
import { isFile, isWithin } from "../system/files.js";
import { systemHeaderFolders } from "../installed/system-folders.js";
import { nameBeforeDownload } from "../workspace/crawl/roots.js";
import { dependencyClosure } from "../workspace/dependency-graph.js";
import { sourcePackages, type Package } from "../workspace/package.js";
import { hasOwnPrefix, isPlainCMake, isProject, providerOf } from "../workspace/projects.js";
import { foldersHolding } from "./header-index.js";
import { hintToDepend } from "./unfound-package.js";
import { hintForWanted } from "./wanted.js";
import type { Explanation, FailedPackage } from "./patterns.js";

export function explainMissingHeader(header: string, failed?: FailedPackage): Explanation {
  return (
    (failed && explainFromWorkspace(header, failed)) ??
    explainMisplacedHeader(header, failed?.pkg) ?? {
      message: `the header ${header} is neither in the workspace nor installed`,
      hint: hintForWanted({ kind: "header", name: header }, failed?.workspace.env),
    }
  );
}

/** For one that is there, where the compiler does not look. */
export function explainMisplacedHeader(header: string, pkg?: Package): Explanation | undefined {
  const own =
    pkg &&
    foldersHolding(header, [pkg.dir]).find(
      (folder) => !/\/(msg_gen|srv_gen|build)\//.test(folder.slice(pkg.dir.length)),
    );
  // Many libraries have a `config.h`, so a bare name counts only if the catalog knows it.
  const isTelling = header.includes("/") || libraryProviding(header) !== undefined;
  const folder = own ?? (isTelling ? foldersHolding(header, systemHeaderFolders())[0] : undefined);
  if (folder === undefined) return undefined;
  return {
    message: `the header ${header} is in ${displayPath(folder)}, which is not on the include path`,
    hint: "give that folder to include_directories() in the CMakeLists",
  };
}

export function explainFromWorkspace(header: string, { workspace, pkg }: FailedPackage): Explanation | undefined {
  const sources = sourcePackages(workspace);
  const owner =
    sources.find(({ dir }) => isFile(join(dir, "include", header))) ??
    sources.find(({ name }) => name === dirname(header));
  if (owner === undefined) return misnamedOwner(header, sources);

  const name = basename(header, ".h");
  const isWritten = isFile(join(owner.dir, "include", header));
  const kind = ["msg", "srv"].find((each) => isFile(join(owner.dir, each, `${name}.${each}`)));
  if (!isWritten && kind === undefined) {
    return {
      message: `${owner.name} has no header ${header}, and no msg/${name}.msg or srv/${name}.srv to generate it from`,
      hint: `restore the file, or use the version of ${owner.name} that this code was written for`,
    };
  }
  if (!dependencyClosure(workspace, [pkg]).includes(owner)) {
    return {
      message: `the header ${header} belongs to ${owner.name}, on which ${pkg.name} does not depend`,
      hint: hintToDepend(pkg, owner.name),
    };
  }
  if (isProject(owner)) return explainFromProject(header, owner, { workspace, pkg });
  return isWritten
    ? {
        message: `${owner.name} has the header ${header}, but does not export its folder`,
        hint: 'add <export><cpp cflags="-I${prefix}/include"/></export> to its manifest.xml',
      }
    : {
        message: `${owner.name} has not generated ${header} from ${kind}/${name}.${kind}`,
        hint: `its CMakeLists must call rosbuild_gen${kind}(), and it must hold no ROS_NOBUILD`,
      };
}

/** For a catkin or plain CMake dependency that has the header, or its definition. */
function explainFromProject(header: string, owner: Package, { workspace, pkg }: FailedPackage): Explanation {
  const provider = hasOwnPrefix(workspace, owner) ? undefined : providerOf(workspace, owner);
  if (provider !== undefined) {
    return {
      message: `the ${owner.name} of ${provider} is used in place of the workspace's, and lacks ${header}`,
      hint: `have the workspace's built and used: tsbuild make ${owner.name} ${pkg.name}`,
    };
  }
  const offer = isPlainCMake(owner) ? "install it" : "name its folder in catkin_package(INCLUDE_DIRS)";
  const use = isProject(pkg) ? `${pkg.name} must find_package() it and use its include folders` : "have been built";
  return {
    message: `${owner.name} has the header ${header}, which is not on the include path`,
    hint: `${owner.name} must ${offer}, and ${use}`,
  };
}

function misnamedOwner(header: string, sources: readonly Package[]): Explanation | undefined {
  const owner = sources.find(({ name }) => nameBeforeDownload(name) === dirname(header));
  return (
    owner && {
      message: `there is no header ${header}, since the package is called ${owner.name}`,
      hint: `rename ${displayPath(owner.dir)} to ${dirname(header)}: a package takes its folder's name`,
    }
  );
}

export function explainMissingFile(file: string, failed?: FailedPackage): Explanation {
  const message = `${displayPath(file)} is missing, and no rule of the package makes it`;
  // Bundled libraries often have a build of their own, which a README asks to be run first.
  for (let dir = dirname(file); failed && dir !== failed.pkg.dir && isWithin(failed.pkg.dir, dir); dir = dirname(dir)) {
    if (["CMakeLists.txt", "Makefile"].some((name) => isFile(join(dir, name)))) {
      return { message, hint: `${relative(failed.pkg.dir, dir)} has a build of its own: run that first` };
    }
  }
  return { message, hint: "build or install it first, or correct its path in the CMakeLists" };
}
