import { delimiter, join } from "node:path";
import type { Export } from "../../manifest/manifest.js";
import { fail } from "../../system/diagnostic.js";
import { isFile } from "../../system/files.js";
import { POSIX_PATH } from "../../system/paths.js";
import { rosRoot } from "../../system/places.js";
import { captureProcess, describeExit, isSuccess } from "../../system/process/process.js";
import { below } from "../crawl/crawl.js";
import { memoised } from "../../system/memo.js";
import { type Package, readableManifest } from "../package.js";
import { type Installation, pkgConfigPath } from "../../installed/pkg-config.js";
import { modulesAskedFor, withCurrentModules } from "../../remedies/renamed-modules.js";
import { settingsVariables } from "../workspace-settings.js";
import { reachingTree } from "./tree-paths.js";
import type { Workspace } from "../workspace.js";

/** What a manifest's commands run in: a workspace, or else what rospack would show them. */
export type ExportContext = Workspace | Installation;

const OS = process.platform === "darwin" ? "osx" : process.platform;

/** A package's own values for `<tag attribute="…"/>`, expanded: one for each `<export>` element that has one. */
export async function exportedValues(
  context: ExportContext,
  pkg: Package,
  tag: string,
  attribute: string,
): Promise<string[]> {
  const values: string[] = [];
  for (const chosen of chooseExports(pkg, tag, attribute))
    values.push(await expandExport(context, pkg, chosen, attribute));
  if (tag === "cpp" && attribute === "cflags") {
    values.push(...generatedFolders(pkg).map((folder) => `-I${folder}/cpp/include`));
  }
  const isForMakefile = tag === "cpp" && context.env.TSBUILD_BUILD_VIEW !== undefined;
  return isForMakefile ? values.map((value) => reachingTree(value, pkg.dir)) : values;
}

/** Those of msg_gen/ and srv_gen/ that a build has marked as complete. */
export function generatedFolders(pkg: Package): string[] {
  return ["msg_gen", "srv_gen"].map((name) => below(pkg.dir, name)).filter((folder) => isFile(`${folder}/generated`));
}

/** Fills in `${prefix}`, and has a shell expand variables and commands if there are any. */
export async function expandExport(
  context: ExportContext,
  pkg: Package,
  source: Export,
  attribute: string,
): Promise<string> {
  const original = source.attributes[attribute] ?? "";
  const written = isWorkspace(context) ? withCurrentModules(context, original) : original;
  if (!/[$`]/.test(written.replaceAll("${prefix}", ""))) return written.replaceAll("${prefix}", () => pkg.dir);

  // A folder's name must stay text, so an awkward one is given to the shell as a variable that it does not split.
  const isPlain = /^[\w@%+=:,./-]+$/.test(pkg.dir);
  const value = (isPlain ? written.replaceAll("${prefix}", pkg.dir) : written).replaceAll("\n", " ");
  const script = `${isPlain ? "" : `prefix=$1; IFS='\n'; set -f; `}value="${value}" && printf %s "$value"`;
  const { exit, stdout, stderr } = await runScript(context, JSON.stringify([script, ...(isPlain ? [] : [pkg.dir])]));
  if (isSuccess(exit)) return stdout.replace(/\s+/g, " ").trim();
  const complaint = stderr.trim() && `: ${stderr.trim().replace(/\s*\n\s*/g, " ")}`;
  return fail(`the command in ${pkg.name}'s exported ${attribute} ${describeExit(exit)}${complaint}`, {
    file: pkg.manifest.file,
    line: source.line,
    hint: `install what it asks for, or correct it: ${written.replace(/\s+/g, " ")}`,
  });
}

const runScript = memoised((context: ExportContext, call: string) => {
  const [script = "", ...args] = JSON.parse(call) as string[];
  return captureProcess({
    argv: ["/bin/sh", "-c", script, "sh", ...args],
    env: commandEnv(context),
    signal: context.signal,
  });
});

function commandEnv(context: ExportContext): NodeJS.ProcessEnv {
  const { env } = context;
  const [ours, theirs] = [join(rosRoot, "bin"), env.PATH ?? POSIX_PATH];
  const shared = { ...env, PKG_CONFIG_PATH: pkgConfigPath(context).join(delimiter), TSBUILD_NODE: process.execPath };
  if (!isWorkspace(context)) return { ...shared, PATH: [theirs, ours].join(delimiter) };
  return {
    ...shared,
    ...settingsVariables(context.settings),
    PATH: [ours, theirs].join(delimiter),
    ROS_ROOT: rosRoot,
    ROS_PACKAGE_PATH: context.searchPath.join(delimiter),
  };
}

function isWorkspace(context: ExportContext): context is Workspace {
  return "searchPath" in context;
}

/** In each `<export>`, rospack takes the first element for this system, or else the first of all with the attribute. */
export function chooseExports(pkg: Package, tag: string, attribute: string): Export[] {
  const tagged = pkg.manifest.exports.filter((each) => each.tag === tag);
  const hasValue = (each?: Export): each is Export => each !== undefined && Object.hasOwn(each.attributes, attribute);
  return [...new Set(tagged.map(({ block }) => block))]
    .map((block) => tagged.filter((each) => each.block === block))
    .map((choices) => choices.find(({ attributes }) => attributes.os === OS) ?? choices.find(hasValue))
    .filter(hasValue);
}

/** The pkg-config modules that a package's exported flags ask about. */
export function exportedModules(pkg: Package): { name: string; line: number }[] {
  if (readableManifest(pkg)?.format !== "rosbuild") return [];
  return ["cflags", "lflags"].flatMap((attribute) =>
    chooseExports(pkg, "cpp", attribute).flatMap(({ attributes, line }) =>
      modulesAskedFor(attributes[attribute] ?? "").map((name) => ({ name, line })),
    ),
  );
}
