// find_package(), and the ways in which CMake code gives up for want of something.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { explainRejectedVersion } from "../../explain/rejected-versions.js";
import { explainUnfoundPackage } from "../../explain/unfound-package.js";
import { libraryFlags } from "../../installed/library-flags.js";
import { libraryNamed } from "../../libraries/find-library.js";
import { isFile } from "../../system/files.js";
import type { Package } from "../../workspace/package.js";
import type { Probed } from "../machine.js";
import { isKnown, UNKNOWN, type Outline } from "../outline.js";
import { compareVersions, isTrueValue } from "./conditions.js";
import { mayBeOffered, passOverExtras } from "./offers.js";
import type { Handler, Handlers, Reading } from "./reading.js";
import { byKeyword, listOf } from "./cmake-scope.js";

const KEYWORD =
  /^(EXACT|QUIET|MODULE|CONFIG|REQUIRED|(OPTIONAL_)?COMPONENTS|NAMES|CONFIGS|HINTS|PATHS|PATH_SUFFIXES|NO_[A-Z_]+|GLOBAL)$/;

/** rosbuild_init() leaves these as good as found. */
const ALWAYS_FOUND = ["PkgConfig", "Threads"];

/** A file on the package's own CMAKE_MODULE_PATH. */
export function findModule({ scope }: Reading, name: string): string | undefined {
  return scope
    .list("CMAKE_MODULE_PATH")
    .map((folder) => join(folder, `${name}.cmake`))
    .find((file) => file.startsWith("/") && isFile(file));
}

export async function findPackage(reading: Reading, [name = "", ...words]: readonly string[]): Promise<void> {
  const { scope, reader, workspace, outline } = reading;
  if (!isKnown(name)) return reader.passOver("a find_package whose name is worked out while CMake runs");
  if (ALWAYS_FOUND.includes(name))
    return scope.set(name === "PkgConfig" ? "PKG_CONFIG_FOUND" : "Threads_FOUND", "TRUE");
  const version = /^\d[\d.<]*$/.test(words[0] ?? "") ? words[0] : undefined;
  const after = byKeyword(words.slice(version ? 1 : 0), KEYWORD);
  const components = after("", "EXACT", "QUIET", "REQUIRED", "COMPONENTS").flatMap(listOf);
  const isRequired = words.includes("REQUIRED");
  const doubt = (): void =>
    void scope.doubtfulPrefixes.push(`${name.toLowerCase()}_`, ...(name.startsWith("Qt") ? ["qt"] : []));

  const own = words.some((word) => /^(CONFIG|NO_MODULE)$/.test(word)) ? undefined : findModule(reading, `Find${name}`);
  if (own !== undefined) {
    scope.set(`${name}_FIND_REQUIRED`, isRequired ? "1" : undefined);
    scope.set(`${name}_FIND_VERSION`, version);
    scope.set(`${name}_FIND_COMPONENTS`, components);
    scope.doubtfulPrefixes.push(`${name.toLowerCase()}_find_`);
    scope.set("CMAKE_FIND_PACKAGE_NAME", name);
    await reader.readFile(own);
    return scope.set("CMAKE_FIND_PACKAGE_NAME", undefined);
  }
  // What is built in the workspace has no config yet, and one that it has is its own code.
  const sources = fromWorkspace(reading, [name, ...components]);
  passOverExtras(reading, sources);
  if (sources.length > 0) return doubt();

  const request = [
    ...words.filter((word) => /^(CONFIG|NO_MODULE|MODULE|REQUIRED)$/.test(word)),
    ...(components.length > 0 ? ["COMPONENTS", ...components.filter(isKnown)] : []),
  ];
  const answer = await ask(
    reading,
    name,
    version ? [version, ...words.filter((word) => word === "EXACT")] : [],
    request,
  );
  if (answer === undefined) {
    outline.unchecked.push(`find_package(${name})`);
    return doubt();
  }
  const { probed, rejection } = answer;
  if (probed.isFound && rejection === undefined) return adopt(reading, probed);

  const library = libraryNamed(name);
  const isAbsent = library !== undefined && libraryFlags(workspace, library) === undefined;
  if (isGuided(reading, name, after("HINTS", "PATHS", "NAMES", "CONFIGS"), isAbsent)) {
    outline.unchecked.push(`find_package(${name}), which ${outline.pkg.name} tells where to look`);
    return doubt();
  }
  if (mayBeOffered(reading, name)) return doubt();
  if (rejection === undefined) outline.unfound.push(name);
  else if (!isRequired) {
    const { message } = explainRejectedVersion({ name, ...rejection });
    outline.problems.push({
      severity: "note",
      message: ofPackage(message, outline),
      isOfVersion: true,
      ...reader.place,
    });
  }
  const failure = { kind: "package", name: probed.lacking ?? name, rejection } as const;
  // What a find module leaves behind stops CMake too, if a target uses it.
  for (const [variable, value] of isRequired || rejection ? [] : probed.variables) {
    scope.set(variable, value);
    if (value === `${variable}-NOTFOUND`) reading.failures.set(variable, failure);
  }
  reading.failures.delete(name);
  reading.failures.set(name, failure);
  if (isRequired) {
    giveUp(reading, name);
    return doubt();
  }
  for (const each of [name, name.toUpperCase()]) scope.set(`${each}_FOUND`, "FALSE");
}

/** The source packages of these names, less those that something keeps `find_package` from. */
export function fromWorkspace({ workspace, outline: { pkg } }: Reading, names: readonly string[]): Package[] {
  return names
    .flatMap((name) => workspace.packages.get(name) ?? [])
    .filter(({ name, origin }) => origin === "source" && !explainUnfoundPackage(name, { workspace, pkg }));
}

function ofPackage(message: string, { pkg }: Outline): string {
  return message.replace("the package", pkg.name);
}

async function ask(
  reading: Reading,
  name: string,
  version: readonly string[],
  request: readonly string[],
): Promise<{ probed: Probed; rejection?: { wanted: string; found: string } } | undefined> {
  const [wanted] = version;
  const asked = await reading.machine.findPackage([name, ...version, ...request]);
  if (asked === undefined || asked.isFound || wanted === undefined) return asked && { probed: asked };
  const any = await reading.machine.findPackage([name, ...request]);
  if (!any?.isFound) return { probed: any ?? asked };
  const found = any.version ?? "version";
  // As in cmake/legacy/remedies.cmake, which can overrule only a config's version file.
  const isNewer = any.isConfig && version.length === 1 && !wanted.includes("...") && compareVersions(found, wanted) > 0;
  reading.hasNewer ||= isNewer;
  if (!isNewer || !reading.takesNewer) return { probed: any, rejection: { wanted, found } };
  const message = `find_package asks for ${name} ${wanted}, and ${found} is installed: taking the installed ${name}`;
  reading.outline.problems.push({ severity: "note", message, isOfVersion: true, ...reading.reader.place });
  return { probed: any };
}

function adopt({ scope, vouched, folder }: Reading, { variables }: Probed): void {
  folder.flags.push(...listOf(variables.get("TSBUILD_ADDED_FOLDERS")).map((each) => `-I${each}`));
  scope.set("CMAKE_MODULE_PATH", [
    ...scope.list("CMAKE_MODULE_PATH"),
    ...listOf(variables.get("TSBUILD_ADDED_MODULES")),
  ]);
  for (const [name, value] of variables) {
    scope.set(name, value);
    if (/_(LIBRARY|LIBRARIES|LIBS|TARGETS)$/.test(name)) for (const item of listOf(value)) vouched.add(item);
  }
}

/** Whether the package steers the search in a way that the question to CMake left out. */
function isGuided({ scope, outline }: Reading, name: string, places: readonly string[], isAbsent: boolean): boolean {
  const lower = name.toLowerCase();
  const settings = [...scope.variables].filter(([variable, value]) => {
    const bare = variable.replace(/^(CACHE|ENV)\{(.*)\}$/, "$2").toLowerCase();
    const isOfSearch = /^cmake_(prefix|library|include)_path$/.test(bare);
    return (
      value !== undefined && (isOfSearch || (bare.startsWith(lower) && !/_f(ou|i)nd|_(source|binary)_dir$/.test(bare)))
    );
  });
  const values = [...places, ...settings.flatMap(([, value]) => listOf(value))];
  const leadsSomewhere = (value: string): boolean =>
    !isKnown(value) ||
    (value.includes("/") ? existsSync(value) || outline.writesUnseen || !/^\/(usr|opt|home)\//.test(value) : !isAbsent);
  return values.some(leadsSomewhere) || !scope.list("CMAKE_MODULE_PATH").every(isKnown);
}

/** Reports the failed search that is kept under this key. */
export function giveUp({ workspace, reader, outline, failures }: Reading, key: string): void {
  const failure = failures.get(key);
  if (failure === undefined) return;
  const { kind, name, rejection } = failure;
  failures.delete(key);
  if (rejection !== undefined) {
    const { message, hint } = explainRejectedVersion({ name, ...rejection });
    return reader.stop(ofPackage(message, outline), { hint: hint as string, isOfVersion: true });
  }
  const known = kind === "package" ? explainUnfoundPackage(name, { workspace, pkg: outline.pkg }) : undefined;
  if (known !== undefined) return reader.stop(known.message, { hint: known.hint as string });
  const what = {
    header: "the header",
    library: "the library",
    package: "the CMake package",
    module: "the pkg-config module",
  };
  reader.stop(`${outline.pkg.name} needs ${what[kind]} ${name}, which is not installed`, { wanted: { kind, name } });
}

/** A find module of the package's own has given up. Its last failed search tells why, if the catalog cannot. */
function giveUpModule(reading: Reading, name: string): void {
  const { failures, reader, outline } = reading;
  const last = [...failures.values()].at(-1);
  const wanted = libraryNamed(name) === undefined && last ? last : ({ kind: "package", name } as const);
  reader.stop(`${outline.pkg.name} needs the CMake package ${name}, which its find module does not find`, { wanted });
}

const standardArguments: Handler = (reading, [name = "", ...words]) => {
  const { scope } = reading;
  const after = byKeyword(
    words,
    /^(REQUIRED_VARS|VERSION_VAR|FOUND_VAR|\w*FAIL\w*_MESSAGE|HANDLE_\w+|CONFIG_MODE|NAME_MISMATCHED)$/,
  );
  const truths = [...after("").slice(1), ...after("REQUIRED_VARS")].map((each) => isTrueValue(scope.get(each)));
  const isFound = truths.includes(false) ? false : truths.includes(undefined) || truths.length === 0 ? undefined : true;
  const stops = isFound === false && isTrueValue(scope.stated(`${name}_FIND_REQUIRED`));
  if (stops) giveUpModule(reading, name);
  const value = isFound === undefined || stops ? UNKNOWN : String(isFound).toUpperCase();
  for (const each of [name, name.toUpperCase()]) scope.set(`${each}_FOUND`, value);
};

const message: Handler = (reading, [level = "", ...parts]) => {
  const { reader, outline, scope, failures } = reading;
  if (level !== "FATAL_ERROR" && level !== "SEND_ERROR") return;
  // Most checks of this kind pass, and so one that cannot be decided is no finding.
  if (!reader.isCertain) return void outline.unchecked.push("conditions under which a CMakeLists stops");
  const module = scope.stated("CMAKE_FIND_PACKAGE_NAME");
  if (module !== undefined) return giveUpModule(reading, module);
  const text = parts.join("").replaceAll(UNKNOWN, "…").replace(/\s+/g, " ").trim();
  const isNamed = ([key, { name }]: [string, { name: string }]): boolean =>
    [name, key.replace(/_.*/, "")].some((each) => text.toLowerCase().includes(each.toLowerCase()));
  const [key] = [...failures].findLast(isNamed) ?? [];
  if (key !== undefined) return giveUp(reading, key);
  const last = [...failures.values()].at(-1);
  const hint = last && `the last search that failed before it was for ${last.name}`;
  reader.stop(`the CMakeLists of ${outline.pkg.name} stops here: ${text}`, { hint });
};

export const packageCommands: Handlers = [
  [/^find_dependency$/, findPackage],
  [/^find_package_handle_standard_args$/, standardArguments],
  [/^message$/, message],
];
