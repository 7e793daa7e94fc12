// Takes each package's outline, and checks the sources, headers and libraries that it names.
import { join, relative } from "node:path";
import { emitRosbuild } from "../generate/emit/rosbuild.js";
import { readSpec, SPEC_FILE } from "../generate/read-spec.js";
import { CMAKE_LISTS } from "../listfiles/listfiles.js";
import { asPackage } from "../make/carried/carried-list.js";
import { makefileIn, type Recipe } from "../make/recipe.js";
import { diagnostic, diagnosticsOf } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { readText } from "../system/text.js";
import type { Package } from "../workspace/package.js";
import { isPlainCMake, isProject } from "../workspace/projects.js";
import { inheritanceOf } from "./inheritance.js";
import { missingHeaders } from "./missing/missing-headers.js";
import { missingLinks, willBeBuilt } from "./missing/missing-links.js";
import { missingSources } from "./missing/missing-sources.js";
import { emptyOutline, type Lack, type Outline } from "./outline.js";
import { readOutline } from "./reading/read-outline.js";
import type { Forecast } from "./missing/forecast.js";

export interface Buildable {
  readonly pkg: Package;
  readonly recipe: Recipe;
}

export interface BuildFindings {
  readonly pkg: Package;
  readonly libraries: readonly Lack[];
  readonly sources: readonly Lack[];
  readonly headers: readonly Lack[];
  readonly unchecked: readonly string[];
  readonly compiles: boolean;
}

/** What a trial configure made of a package. Without an outline it failed, and the package is read instead. */
export type Trial = (pkg: Package) => { outline?: Outline; problems: readonly Lack[] } | undefined;

const OWN_MAKEFILE = "what a hand-written Makefile does";
const CARRIED = "whether the CMake projects that a package carries build";
const INSTALL_RULES = "the install rules of a plain CMake package";
const CATKINS_CHECKS = "most of what catkin itself checks";

/** What a trial configure leaves unchecked too. */
export const ONLY_A_BUILD_TELLS: readonly string[] = [OWN_MAKEFILE, CARRIED, INSTALL_RULES];

/** `packages` has dependencies first. The projects that a package carries come before it in the result. */
export async function checkBuilds(
  forecast: Forecast,
  packages: readonly Buildable[],
  cmakeArgs: readonly string[],
  trial?: Trial,
): Promise<BuildFindings[]> {
  const all: BuildFindings[] = [];
  const check = async ({ pkg, recipe }: Buildable): Promise<void> => {
    forecast.workspace.signal?.throwIfAborted();
    const tried = trial?.(pkg);
    const outline = tried?.outline ?? (await outlineOf(forecast, { pkg, recipe }, cmakeArgs));
    // Of a carried project, a build makes only the libraries.
    if (pkg.carrier) for (const target of outline.targets) if (target.kind === "executable") target.role = "optional";
    const definitions = forecast.add(outline);
    const { lacks, projects } = missingLinks(forecast, outline);
    const carried = [...new Set(projects.map(({ dir }) => dir))];
    const notes = carried.map((dir) =>
      diagnostic("note", `${pkg.name} links a library of ${relative(pkg.dir, dir)}, which a build will build first`),
    );
    if (carried.length > 0) outline.unchecked.push(CARRIED);
    for (const dir of carried) {
      if (!forecast.outlines.has(dir)) await check({ pkg: asPackage(dir, pkg), recipe: { kind: "cmake", args: [] } });
      // Its configure may write a header that the package includes.
      outline.mentions.push(...(forecast.outlines.get(dir)?.mentions ?? []));
    }
    const sources = missingSources(outline);
    const headers = await missingHeaders(forecast, outline, tried?.outline !== undefined);
    const read = [...outline.problems, ...sources];
    // CMake stops at its first error, which the reading has mostly found too.
    const isNew = ({ file, line }: Lack): boolean =>
      !read.some(
        (each) => each.severity === "error" && (line === undefined || (each.file === file && each.line === line)),
      );
    const isOfLibrary = ({ wanted, isOfVersion = false }: Lack): boolean => wanted !== undefined || isOfVersion;
    all.push({
      pkg,
      libraries: [...outline.problems.filter(isOfLibrary), ...lacks, ...notes],
      sources: [
        ...outline.problems.filter((each) => !isOfLibrary(each)),
        ...sources,
        ...definitions,
        ...(tried?.problems.filter(isNew) ?? []),
      ],
      headers,
      unchecked: outline.unchecked,
      compiles: outline.targets.length > 0,
    });
  };
  for (const each of packages) await check(each);
  return all;
}

async function outlineOf(
  forecast: Forecast,
  { pkg, recipe }: Buildable,
  cmakeArgs: readonly string[],
): Promise<Outline> {
  const { workspace, machine } = forecast;
  const makefile = recipe.kind === "make" ? readText(makefileIn(pkg.dir) ?? "") : "";
  const runsCMake = recipe.kind === "cmake" || (recipe.kind === "make" && isFile(join(pkg.dir, CMAKE_LISTS)));
  if (!runsCMake && recipe.kind !== "described") return unreadOutline(pkg, OWN_MAKEFILE);
  try {
    const outline = await readOutline({
      ...{ workspace, machine, pkg },
      inheritance: await inheritanceOf(forecast, pkg),
      willBeBuilt: (file) => willBeBuilt(forecast, pkg, file),
      cmakeArgs: [...("args" in recipe ? recipe.args : []), ...cmakeArgs],
      followsMake: recipe.kind === "make",
      mayGoUnused: recipe.kind === "make" && !/^\s*include\b.*\bcmake\.mk\b/m.test(makefile),
      description: runsCMake
        ? undefined
        : { file: join(pkg.dir, SPEC_FILE), text: emitRosbuild(await readSpec(pkg), { root: pkg.dir }) },
    });
    if (recipe.kind === "make") outline.unchecked.push(OWN_MAKEFILE);
    if (isProject(pkg)) outline.unchecked.push(isPlainCMake(pkg) ? INSTALL_RULES : CATKINS_CHECKS);
    return outline;
  } catch (error) {
    const outline = unreadOutline(pkg, "a package whose description cannot be read");
    outline.problems.push(...diagnosticsOf(error));
    return outline;
  }
}

/** For a build that may make anything. */
function unreadOutline(pkg: Package, what: string): Outline {
  const outline = { ...emptyOutline(pkg), writesUnseen: true, isComplete: false, unchecked: [what] };
  for (const kind of ["msg", "srv", "action", "cfg"] as const) outline.generates.add(kind);
  return outline;
}
