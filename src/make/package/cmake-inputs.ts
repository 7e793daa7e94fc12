import type { Generator } from "../../installed/toolchain.js";
import type { Remedy } from "../../remedies/remedy.js";
import { statOf } from "../../system/files.js";
import { selfCommand } from "../../system/places.js";
import type { Package } from "../../workspace/package.js";
import { launcherArguments } from "../accelerators/launchers.js";
import { contextGroups, type ContextGroups } from "../steps/macro-context.js";
import type { Probe } from "../freshness/probes.js";
import type { CMakeRecipe } from "../recipe.js";
import type { Session } from "../session.js";
import type { Inputs } from "../freshness/stamp.js";

/** One CMake package, and what is wanted of it. No targets means its model alone. */
export interface CMakeRequest {
  readonly pkg: Package;
  readonly recipe: CMakeRecipe;
  readonly targets: readonly string[];
}

export interface CMakeInputs extends Inputs {
  readonly generator: Generator;
  readonly args: readonly string[];
  readonly groups: ContextGroups;
  readonly remedies: readonly Remedy[];
  /** The CMakeLists that a `tsbuild.json` comes to. */
  readonly description?: string;
}

/** Gathers all that a build of the package is told, as opposed to what it finds on disk. */
export async function cmakeInputs(
  session: Session,
  { pkg, recipe, targets }: CMakeRequest,
  remedies: readonly Remedy[],
): Promise<CMakeInputs> {
  const toolchain = session.toolchain();
  const usesNinja = toolchain.ninja !== undefined && !remedies.some((remedy) => remedy.kind === "use-make");
  const generator = usesNinja ? "Ninja" : "Unix Makefiles";
  const args = [...recipe.args, ...session.settings.cmakeArgs];
  const launchers = usesNinja ? launcherArguments(session.launchers) : [];
  const groups = await contextGroups(session, pkg, remedies);
  const description = recipe.kind === "described" ? await describe(pkg) : undefined;

  const foundation = named({
    "the package's folder": pkg.dir,
    "the compiler, CMake or their environment": toolchain.identity,
    "the choice of Ninja or Make": generator,
    "the use of tsbuild.json": recipe.kind,
  });
  const settings = named({
    ...groups,
    "tsbuild itself": [selfCommand[1], statOf(selfCommand[1])?.mtimeMs],
    "the CMake arguments": args,
    "the use of ccache or --distribute": [launchers, session.settings.distribute],
    "tsbuild.json, or a file that its globs match,": description ?? "",
  });
  return { foundation, settings, targets, generator, args: [...launchers, ...args], groups, remedies, description };
}

function named(parts: Readonly<Record<string, unknown>>): Record<Probe, string> {
  return Object.fromEntries(Object.entries(parts).map(([name, value]) => [`setting:${name}`, JSON.stringify(value)]));
}

async function describe(pkg: Package): Promise<string> {
  const [{ readSpec }, { emitRosbuild }] = await Promise.all([
    import("../../generate/read-spec.js"),
    import("../../generate/emit/rosbuild.js"),
  ]);
  return emitRosbuild(await readSpec(pkg), { root: pkg.dir });
}
