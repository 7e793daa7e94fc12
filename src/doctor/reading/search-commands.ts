// find_path() and its kin, and pkg-config.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { hasModule, moduleFlags } from "../../installed/pkg-config.js";
import { libraryFolders } from "../../installed/prefixes.js";
import { SYSTEM_PREFIXES, systemLibraryFolders } from "../../installed/system-folders.js";
import { findProgram } from "../../system/files.js";
import { pathEntries } from "../../system/paths.js";
import { classifyFlags } from "../../workspace/flags/flag-words.js";
import { isKnown, UNKNOWN } from "../outline.js";
import { isTrueValue } from "./conditions.js";
import { giveUp } from "./find-package.js";
import { mayBeOffered } from "./offers.js";
import { sourcePath, type Handler, type Handlers, type Reading } from "./reading.js";
import { byKeyword, listOf } from "./cmake-scope.js";

const KEYWORD =
  /^(NAMES|NAMES_PER_DIR|HINTS|PATHS|PATH_SUFFIXES|DOC|REQUIRED|(NO|ONLY)_[A-Z_]+|CMAKE_FIND_ROOT_PATH_BOTH)$/;

/** The usual places, with some to spare: to find too much costs only a finding. */
function usualFolders({ workspace, scope, machine }: Reading, part: "include" | "lib"): string[] {
  const { env, prefixes } = workspace;
  const listed = (name: string): string[] => [...listOf(scope.stated(name)), ...pathEntries(scope.get(`ENV{${name}}`))];
  const module = scope.stated("CMAKE_FIND_PACKAGE_NAME");
  const roots = [
    ...listed("CMAKE_PREFIX_PATH"),
    ...(module ? listed(`${module}_ROOT`) : []),
    ...prefixes,
    ...SYSTEM_PREFIXES,
    "/",
    "/opt",
    "/usr/X11R6",
  ];
  return [
    ...listed(part === "lib" ? "CMAKE_LIBRARY_PATH" : "CMAKE_INCLUDE_PATH"),
    ...roots.flatMap((root) => [...(part === "lib" ? libraryFolders(root) : [join(root, part)]), root]),
    ...(part === "lib"
      ? [...systemLibraryFolders(env), ...machine.libraryFolders]
      : [...machine.headerFolders, "/usr/include/X11"]),
  ];
}

const find: Handler = (reading, [variable = "", ...words], command) => {
  const { scope, workspace, failures, willBeBuilt } = reading;
  if (isTrueValue(scope.stated(variable)) !== false) return;
  const after = byKeyword(words.flatMap(listOf), KEYWORD);
  const names = [...after("").slice(0, 1), ...after("NAMES")];
  const given = [...after("").slice(1), ...after("HINTS", "PATHS")].flatMap((word, index, all) => {
    if (word === "ENV") return [];
    return all[index - 1] === "ENV" ? pathEntries(scope.get(`ENV{${word}}`)) : sourcePath(reading, word);
  });
  const isLibrary = command === "find_library";
  const usual = words.includes("NO_DEFAULT_PATH") ? [] : usualFolders(reading, isLibrary ? "lib" : "include");
  const folders = [...given, ...usual].flatMap((folder) =>
    [...after("PATH_SUFFIXES"), ""].map((suffix) => join(folder, suffix).replace(/(.)\/$/, "$1")),
  );
  const candidates = names.flatMap((name) => {
    const files = isLibrary && !/\.(a|so[.\d]*)$/.test(name) ? [`lib${name}.so`, `lib${name}.a`] : [name];
    return folders.flatMap((folder) => files.map((file) => ({ folder, path: join(folder, file) })));
  });
  const found =
    candidates.find(({ path }) => existsSync(path)) ?? candidates.find(({ path }) => isLibrary && willBeBuilt(path));
  let value = command === "find_path" ? found?.folder : found?.path;
  if (command === "find_program") value = names.map((name) => findProgram(name, workspace.env)).find(Boolean) ?? value;

  const isInDoubt =
    ![...names, ...folders].every(isKnown) ||
    given.some((folder) => /[*?]/.test(folder)) ||
    reading.outline.writesUnseen;
  value ??= isInDoubt || names.some((name) => mayBeOffered(reading, name)) ? UNKNOWN : `${variable}-NOTFOUND`;
  scope.set(`CACHE{${variable}}`, value);
  scope.variables.delete(variable);
  if (isTrueValue(value) !== false || command === "find_program") return;
  failures.set(variable, { kind: isLibrary ? "library" : "header", name: names[0] ?? "" });
  if (words.includes("REQUIRED")) giveUp(reading, variable);
};

const checkModules: Handler = (reading, [prefix = "", ...words], command) => {
  const { scope, workspace, failures, vouched } = reading;
  const modules = words
    .filter((word) => !/^(REQUIRED|QUIET|IMPORTED_TARGET|GLOBAL|NO_CMAKE_\w+)$/.test(word))
    .map((word) => word.replace(/\s*[<>=].*/, ""))
    .filter((word) => !/^[\d.]*$/.test(word));
  const present = modules.filter((module) => hasModule(workspace, module));
  const chosen = command === "pkg_search_module" ? [...present, ...modules].slice(0, 1) : modules;
  const missing = chosen.filter((module) => !present.includes(module));
  const isGuided = ["ENV{PKG_CONFIG_PATH}", "CMAKE_PREFIX_PATH"].some((name) => scope.stated(name) !== undefined);
  const mayCome = (module: string): boolean =>
    !isKnown(module) || workspace.packages.get(module)?.origin === "source" || mayBeOffered(reading, module);
  const isInDoubt = missing.length > 0 && (isGuided || missing.every(mayCome));
  const stops = missing.length > 0 && words.includes("REQUIRED");
  if (isInDoubt || stops || missing.length === 0) scope.doubtfulPrefixes.push(`${prefix.toLowerCase()}_`);
  if (isInDoubt) return;

  for (const name of missing.filter((module) => !mayCome(module))) {
    failures.set(prefix, { kind: "module", name });
    if (stops) giveUp(reading, prefix);
  }
  if (missing.length > 0) return stops ? undefined : scope.set(`${prefix}_FOUND`, "");
  if (words.some((word) => /[<>=]/.test(word))) reading.outline.unchecked.push("the versions of pkg-config modules");
  const all = chosen.map((module) => moduleFlags(workspace, module));
  const [cflags, libs] = [all.flatMap((each) => each.cflags), all.flatMap((each) => each.libs)];
  const flags = classifyFlags({ cflags, libs });
  const values = {
    FOUND: ["1"],
    CFLAGS: cflags,
    CFLAGS_OTHER: flags.compileFlags,
    INCLUDE_DIRS: flags.includeDirs,
    LDFLAGS: libs,
    LDFLAGS_OTHER: flags.linkFlags,
    LIBRARIES: flags.libraries,
    LIBRARY_DIRS: flags.libraryDirs,
  };
  for (const [name, value] of Object.entries(values)) scope.set(`${prefix}_${name}`, value);
  for (const library of flags.libraries) vouched.add(`-l${library}`);
};

/** A header that is there may still fail to compile, but one that is nowhere surely fails. */
const checkInclude: Handler = ({ scope, machine }, [headers = "", variable = "", ...flags]) => {
  const isGuided = flags.length > 0 || ["INCLUDES", "FLAGS"].some((part) => scope.stated(`CMAKE_REQUIRED_${part}`));
  const isThere = (header: string): boolean =>
    !isKnown(header) || machine.headerFolders.some((folder) => existsSync(join(folder, header)));
  scope.set(`CACHE{${variable}}`, isGuided || listOf(headers).every(isThere) ? UNKNOWN : "");
};

export const searchCommands: Handlers = [
  [/^check_include_file(s|_cxx)?$/, checkInclude],
  [/^find_(path|file|library|program)$/, find],
  [/^pkg_(check_modules|search_module)$/, checkModules],
];
