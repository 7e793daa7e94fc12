import { join } from "node:path";
import { fail } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { lineAt, parseJson } from "../system/json.js";
import { foldersUpFrom } from "../system/paths.js";
import { shellWords } from "../system/shell.js";
import { didYouMean } from "../system/suggest.js";
import { readText } from "../system/text.js";

export const SETTINGS_FILE = "tsbuild-workspace.json";

/** What a user can change about packages without editing them. */
export interface WorkspaceSettings {
  /** A value for `-std=`, such as "c++14". */
  readonly std?: string;
  readonly cxxFlags: readonly string[];
  readonly linkFlags: readonly string[];
  /** From a name in a `<depend>` to the package, or pkg-config module, to use in its place. */
  readonly aliases: Readonly<Record<string, string>>;
  /** Names in a `<depend>` to pass over. */
  readonly ignore: readonly string[];
  /** Also builds the selected catkin and plain CMake packages that are neither named nor needed. */
  readonly catkin?: boolean;
}

const FORMAT_VERSION = 1;

const examples: Readonly<Record<string, string>> = {
  version: String(FORMAT_VERSION),
  std: '"c++14"',
  cxxFlags: '["-fpermissive"]',
  linkFlags: '["-lpthread"]',
  aliases: '{ "old_name": "new_name" }',
  ignore: '["rviz"]',
  catkin: "true",
};

/** The settings of the nearest file at or above `cwd`. Overrides replace its `std`, and add to the rest. */
export function loadSettings(
  cwd: string,
  env: NodeJS.ProcessEnv,
  overrides: Partial<WorkspaceSettings> = {},
): WorkspaceSettings {
  const file = foldersUpFrom(cwd)
    .map((folder) => join(folder, SETTINGS_FILE))
    .find(isFile);
  const inherited = env.TSBUILD_BUILD_VIEW && env.TSBUILD_SETTINGS;
  const saved = inherited ? parseSettings(inherited, "TSBUILD_SETTINGS") : readSettings(file);
  return {
    std: overrides.std ?? saved.std,
    cxxFlags: [...(saved.cxxFlags ?? []), ...(overrides.cxxFlags ?? [])],
    linkFlags: [...(saved.linkFlags ?? []), ...(overrides.linkFlags ?? [])],
    aliases: { ...saved.aliases, ...overrides.aliases },
    ignore: [...(saved.ignore ?? []), ...(overrides.ignore ?? [])],
    ...((overrides.catkin ?? saved.catkin) && { catkin: true }),
  };
}

/** Hands the settings down to the `rospack` that a build's processes call, wherever they call it from. */
export function settingsVariables({ aliases, ignore }: WorkspaceSettings): Record<string, string> {
  return { TSBUILD_SETTINGS: JSON.stringify({ aliases, ignore }) };
}

function readSettings(file: string | undefined): Partial<WorkspaceSettings> {
  return file === undefined ? {} : parseSettings(readText(file), file);
}

// Checked by hand because every command reads this file, and loading a schema library would double a no-op build.
function parseSettings(text: string, file: string): Partial<WorkspaceSettings> {
  const json = parseObject(text, file);
  const refuse = (key: string, problem: string, hint = `for example "${key}": ${examples[key]}`): never =>
    fail(`"${key}" ${problem}`, { file, line: lineAt(text, text.indexOf(JSON.stringify(key))), hint });
  const strings = (key: string, value = json[key] ?? []): string[] =>
    Array.isArray(value) && value.every(isText) ? value : refuse(key, "must be a list of strings");
  const flags = (key: string, value = json[key]): string[] => (isText(value) ? shellWords(value) : strings(key));

  const { version = FORMAT_VERSION, std, aliases = {}, catkin = false } = json;
  if (version !== FORMAT_VERSION) {
    refuse("version", `is ${JSON.stringify(version)}, and this tsbuild reads version ${FORMAT_VERSION}`);
  }
  const keys = Object.keys(examples);
  const unknown = Object.keys(json).find((key) => !keys.includes(key) && key !== "$schema");
  if (unknown !== undefined) {
    refuse(unknown, "is not a setting", didYouMean(unknown, keys) ?? `the settings are ${keys.join(", ")}`);
  }
  const standard = /^(c\+\+|gnu\+\+)?(\d[\da-z])$/.exec(isText(std) || typeof std === "number" ? String(std) : "");
  if (std !== undefined && standard === null) refuse("std", "must name a C++ standard");
  if (!isObject(aliases) || !Object.values(aliases).every(isText)) refuse("aliases", "must map names to names");
  if (typeof catkin !== "boolean") refuse("catkin", "must be true or false");
  return {
    std: standard ? `${standard[1] ?? "c++"}${standard[2]}` : undefined,
    cxxFlags: flags("cxxFlags"),
    linkFlags: flags("linkFlags"),
    aliases: aliases as Record<string, string>,
    ignore: strings("ignore"),
    catkin: catkin === true,
  };
}

function parseObject(text: string, file: string): Record<string, unknown> {
  const json = parseJson(text, file);
  return isObject(json)
    ? json
    : fail("the settings must be a JSON object", { file, hint: 'start from { "version": 1 }' });
}

function isText(value: unknown): value is string {
  return typeof value === "string" && value !== "";
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
