import type { Generator } from "../../installed/toolchain.js";
import type { Remedy } from "../../remedies/remedy.js";
import { statOf } from "../../system/files.js";
import { selfCommand } from "../../system/places.js";
import type { Package } from "../../workspace/package.js";
import { launcherArguments } from "../accelerators/launchers.js";
import type { Inputs, Setting, Settings } from "../freshness/stamp.js";
import type { CMakeRecipe } from "../recipe.js";
import type { Session } from "../session.js";
import { contextGroups, type ContextGroups } from "../steps/macro-context.js";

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
  const args = [...recipe.args, ...session.settings.cmakeArgs];
  const needsMake = args.some(namesMakefiles) || remedies.some((remedy) => remedy.kind === "use-make");
  const usesNinja = toolchain.ninja !== undefined && !needsMake;
  const generator = usesNinja ? "Ninja" : "Unix Makefiles";
  const launchers = usesNinja ? launcherArguments(session.launchers) : [];
  const groups = await contextGroups(session, pkg, remedies);
  const description = recipe.kind === "described" ? await describe(pkg) : undefined;

  const treeSettings = asSettings({
    folder: pkg.dir,
    toolchain: toolchain.identity,
    generator,
    recipe: [recipe.kind, pkg.manifest.buildType],
  });
  const configureSettings = asSettings({
    ...groups,
    tsbuild: [selfCommand[1], statOf(selfCommand[1])?.mtimeMs],
    cmakeArgs: args,
    launchers: [launchers, session.settings.distribute],
    description: description ?? "",
  });
  const told = { generator, args: [...launchers, ...args], groups, remedies, description } as const;
  return { treeSettings, configureSettings, targets, ...told };
}

/** As in `-G "Unix Makefiles"`, or one of the generators that add an editor's project to those. */
function namesMakefiles(arg: string): boolean {
  return !arg.startsWith("-D") && arg.endsWith("Unix Makefiles");
}

function asSettings(values: Readonly<Partial<Record<Setting, unknown>>>): Settings {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, JSON.stringify(value)]));
}

async function describe(pkg: Package): Promise<string> {
  const [{ readSpec }, { emitRosbuild }] = await Promise.all([
    import("../../generate/read-spec.js"),
    import("../../generate/emit/rosbuild.js"),
  ]);
  return emitRosbuild(await readSpec(pkg), { root: pkg.dir });
}
