// The targets of every source package. A migration links their libraries, and must avoid their names.
import { basename } from "node:path";
import { DiagnosticError, isSystemError } from "../../system/diagnostic.js";
import { sourcePackages, type Package } from "../../workspace/package.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Listfiles } from "../../listfiles/listfiles.js";
import { once } from "./lookups.js";
import { distinct, findDeclarations, nameTargets, type Target, type TargetKind } from "./targets.js";
import { readInput, writtenListfiles, type Format } from "../input.js";
import { listPackageFiles } from "../package-files.js";
import { projectName } from "../emit/target-names.js";

/** A package's targets with their names after migration. Its CMake files are read from disk unless they are given. */
export type NameTargets = (pkg: Package, listfiles?: Listfiles) => { listfiles?: Listfiles; targets: Target[] };

export async function surveyTargets(workspace: Workspace, format: Format): Promise<NameTargets> {
  const surveyed = new Map<Package, Listfiles>();
  for (const pkg of sourcePackages(workspace)) {
    const listfiles = await readQuietly(pkg, format);
    if (listfiles !== undefined) surveyed.set(pkg, listfiles);
  }
  const declared = [...surveyed].flatMap(([pkg, listfiles]) =>
    distinct(findDeclarations(listfiles)).flatMap(({ names, kind }) =>
      names.map((name) => ({ pkg, name: basename(name), kind })),
    ),
  );
  const nameAll = (pkg: Package, listfiles = surveyed.get(pkg)): ReturnType<NameTargets> => {
    const foreign = new Map<string, TargetKind>();
    for (const { name, kind } of declared.filter((each) => each.pkg !== pkg)) {
      if (foreign.get(name) !== "library") foreign.set(name, kind === "module" ? "library" : kind);
    }
    return {
      listfiles,
      targets: listfiles === undefined ? [] : nameTargets(listfiles, projectName(pkg.name), foreign),
    };
  };
  const asSurveyed = once((pkg: Package) => nameAll(pkg));
  return (pkg, listfiles) => (listfiles === undefined ? asSurveyed(pkg) : nameAll(pkg, listfiles));
}

/** What is wrong with another package is reported when that package is generated. */
async function readQuietly(pkg: Package, format: Format): Promise<Listfiles | undefined> {
  try {
    if (pkg.manifest.format === "catkin") return writtenListfiles(pkg, []);
    return (await readInput(pkg, listPackageFiles(pkg), format)).listfiles;
  } catch (error) {
    if (error instanceof DiagnosticError || isSystemError(error)) return undefined;
    throw error;
  }
}
