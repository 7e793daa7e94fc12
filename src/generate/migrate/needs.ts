// Sorts a manifest's dependencies into packages to find, packages needed only to run, and system libraries.
import { join } from "node:path";
import { diagnostic, type Diagnostic } from "../../system/diagnostic.js";
import { isFile, listFolder } from "../../system/files.js";
import { resolveDependencies } from "../../workspace/graph.js";
import { missingPackageHint } from "../../workspace/hints.js";
import { readableManifest, type Package } from "../../workspace/package.js";
import { hasModule } from "../../workspace/pkg-config.js";
import { stackOf, stackVersion } from "../../workspace/stacks.js";
import { isSubstitute } from "../../workspace/substitutes.js";
import { wrappedLibrary } from "../../workspace/system-libraries.js";
import type { Workspace } from "../../workspace/workspace.js";
import { findInterfaces, type Interfaces } from "../interfaces.js";
import type { NameTargets } from "../neighbours.js";
import { exportedText, exportedUsage } from "../origin.js";
import { projectName } from "../target-names.js";
import { exportedPath } from "../usage.js";
import { messagePackages } from "./message-packages.js";
import { calls, hasMessages, type Dependency, type ForeignLibrary, type Needs, type Wrapped } from "./migration.js";
import { ownLibraries, type OwnLibrary } from "./offer.js";

/** Parts of rosbuild, and what the new formats ask for by themselves when they need it. */
const BUILD_TOOLS =
  /^(rosbuild|mk|gtest|catkin|rosts|ros(dep|make|create|doc|clean|lang|boost_cfg|lisp_runtime)|gen(msg|msg_cpp|cpp|py)|message_(generation|runtime))$/;
const RUNTIME_TOOLS = /^(rostest|rosunit|roslaunch|rosbash|rosmaster)$/;

interface Request {
  readonly workspace: Workspace;
  readonly pkg: Package;
  readonly interfaces: Interfaces;
  readonly compiles: boolean;
  /** The packages that the CMake files look for by name. */
  readonly located: readonly string[];
  readonly nameTargets: NameTargets;
}

export function findNeeds(request: Request): { needs: Needs; diagnostics: Diagnostic[] } {
  const { workspace, pkg, interfaces, compiles, nameTargets } = request;
  const { aliases, ignore } = workspace.settings;
  const diagnostics: Diagnostic[] = [];
  const messages = messagePackages(workspace, pkg, interfaces);
  const generators = [...messages.direct, ...(interfaces.configs.length > 0 ? ["dynamic_reconfigure"] : [])];
  const build = new Set<string>();
  const runtime = new Set<string>();
  const wrappers: string[] = [];

  for (const { name: written, line } of pkg.manifest.dependencies.filter(({ name }) => !ignore.includes(name))) {
    const name = (Object.hasOwn(aliases, written) && aliases[written]) || written;
    const found = workspace.find(written);
    if (BUILD_TOOLS.test(name) || name === pkg.name) continue;
    if (found === undefined ? wrappedLibrary(name) : isSubstitute(found) && found.origin === "builtin")
      wrappers.push(name);
    else if (found === undefined) {
      const message = `"${name}" is not on the package path, so it is taken to be a catkin package`;
      diagnostics.push(
        diagnostic("warning", message, { file: pkg.manifest.file, line, hint: missingPackageHint(workspace, name) }),
      );
      (compiles ? build : runtime).add(name);
    } else (RUNTIME_TOOLS.test(name) || !canBeFound(found) ? runtime : build).add(name);
  }
  // In one catkin workspace a package's folder is known only to those that come after it.
  const located = request.located.filter(
    (name) => name !== pkg.name && workspace.find(name)?.origin === "source" && !dependsOn(name, request),
  );
  for (const name of [...generators, ...located]) build.add(name);

  const librariesOf = (each: Package): OwnLibrary[] => {
    const { targets, listfiles } = nameTargets(each);
    return ownLibraries(targets, listfiles, exportedUsage(each));
  };
  const dependency = (name: string): Dependency => {
    const found = workspace.find(name);
    if (found === undefined || !isRosbuild(found)) return { name };
    return {
      name: projectName(name),
      offers: librariesOf(found).flatMap(({ offered, target }) => (offered ? [target] : [])),
    };
  };
  const closure = resolveDependencies(workspace, [
    pkg,
    ...[...build].flatMap((name) => workspace.find(name) ?? []),
  ]).order.filter((each) => each !== pkg);
  const migrated = closure.filter(isRosbuild);
  const generates = (each: Package): boolean => {
    const { listfiles } = nameTargets(each);
    return (
      listfiles !== undefined &&
      calls(listfiles, /^(rosbuild_gen(msg|srv)|genaction|gencfg|generate_(messages|dynamic_reconfigure_options))$/) &&
      holdsInterfaces(each)
    );
  };
  const generatedHeaders = hasMessages({ interfaces }) || interfaces.configs.length > 0 || closure.some(generates);
  const needs: Needs = {
    packages: [...build].map(dependency),
    runtime: [...runtime].filter((name) => !build.has(name)),
    messages: messages.direct,
    allMessages: messages.all,
    libraries: new Map(
      migrated.flatMap((each) =>
        librariesOf(each).map(({ linkName, target, offered }): [string, ForeignLibrary] => [
          linkName,
          { pkg: projectName(each.name), target, offered },
        ]),
      ),
    ),
    wrapped: wrappedUsage(wrappers, workspace),
    generatedHeaders,
    usesRos: generatedHeaders || runtime.size > 0 || closure.some(({ origin }) => origin === "installed"),
    versionOf: (kind, name) => versionOf(workspace, kind, name),
    moduleFolderOf: (name) => moduleFolder(workspace.find(name)),
  };
  return { needs, diagnostics };
}

function isRosbuild(pkg: Package): boolean {
  return pkg.origin === "source" && readableManifest(pkg)?.format === "rosbuild";
}

function holdsInterfaces({ dir }: Package): boolean {
  return Object.values(findInterfaces(dir)).some((files) => files.length > 0);
}

function dependsOn(name: string, { workspace, pkg }: Request): boolean {
  return resolveDependencies(workspace, [workspace.require(name)]).order.includes(pkg);
}

/** Whether `find_package` has a config to find. Debian ships some packages' Python half without one. */
function canBeFound({ name, dir, origin }: Package): boolean {
  if (origin !== "installed") return origin === "source";
  const lib = join(dir, "..", "..", "lib");
  const folders = [join(dir, "cmake"), ...["", ...listFolder(lib)].map((arch) => join(lib, arch, "cmake", name))];
  return folders.some((folder) => isFile(join(folder, `${name}Config.cmake`)));
}

function wrappedUsage(names: readonly string[], workspace: Workspace): Wrapped {
  const wrapped: Wrapped = { modules: [], libraries: [] };
  for (const name of names) {
    const { modules = [], libraries } = wrappedLibrary(name) ?? { modules: [name] };
    const module = modules.find((each) => hasModule(workspace, each)) ?? (libraries ? undefined : modules[0]);
    if (module === undefined) wrapped.libraries.push(...(libraries ?? []));
    else wrapped.modules.push(module);
  }
  return wrapped;
}

export function moduleFolder(pkg: Package | undefined): string | undefined {
  return pkg && exportedText(pkg, "rosbuild", "cmake_directory").map(exportedPath)[0];
}

export function versionOf(workspace: Workspace, kind: "package" | "stack", name: string): string | undefined {
  const pkg = kind === "package" ? workspace.find(name) : undefined;
  const stack = pkg === undefined ? workspace.stacks.get(name) : stackOf(workspace, pkg);
  return (pkg && readableManifest(pkg)?.version) ?? (stack && stackVersion(stack));
}
