// The commands that set variables, look at files, and lead to further CMake code.
import { basename, dirname, join, relative } from "node:path";
import picomatch from "picomatch";
import { CMAKE_LISTS } from "../../listfiles/listfiles.js";
import { displayPath } from "../../system/diagnostic.js";
import { filesBelow, isFile, isWithin, listFolder } from "../../system/files.js";
import { realPath } from "../../system/paths.js";
import { BUILD_TREE, rosRoot } from "../../system/places.js";
import { shellWords } from "../../system/shell.js";
import { isKnown, UNKNOWN } from "../outline.js";
import { findModule, findPackage, giveUp } from "./find-package.js";
import { sourcePath, type Handler, type Handlers, type Reading } from "./reading.js";
import { listOf } from "./cmake-scope.js";

const RESTORE = "restore it, or correct its path. If it is a Git submodule: git submodule update --init";

/** For a command whose effect is not worked out: any word that could be a variable's name may be its result. */
export function forgetResults({ scope }: Reading, words: readonly string[]): void {
  for (const word of words) if (/^[A-Za-z_][\w.+-]*$/.test(word)) scope.set(word, UNKNOWN);
}

/** Whether a file that is not there may be written while CMake configures, or by a dependency's build. */
export function mayAppear({ outline, willBeBuilt }: Reading, path: string): boolean {
  const isMentioned = outline.mentions.some((word) => word.includes(basename(path)));
  return (
    isMentioned ||
    outline.writesUnseen ||
    /\/(build|lib|bin|msg_gen|srv_gen)(\/|$)/.test(path.replace(/^\/(usr|opt)\/.*/, "")) ||
    path.includes(BUILD_TREE) ||
    willBeBuilt(path)
  );
}

function lacksFile(reading: Reading, verb: string, path: string): void {
  const { reader, outline } = reading;
  const hint = /^\/cmake\//.test(path)
    ? "put the package that rosbuild_find_ros_package() names on ROS_PACKAGE_PATH"
    : RESTORE;
  reader.stop(
    `${outline.pkg.name} ${verb} ${displayPath(path)}, which does not exist`,
    { hint },
    !mayAppear(reading, path),
  );
}

const set: Handler = ({ scope, reader }, [name = "", ...words]) => {
  const cache = words.indexOf("CACHE");
  if (words.at(-1) === "PARENT_SCOPE") {
    reader.parents.at(-1)?.set(name, reader.isCertain ? words.slice(0, -1).join(";") : UNKNOWN);
  } else if (cache < 0) scope.set(name, words.length === 0 ? undefined : words);
  else if (words.at(-1) === "FORCE" || words[cache + 1] === "INTERNAL" || !scope.variables.has(`CACHE{${name}}`)) {
    scope.set(`CACHE{${name}}`, words.slice(0, cache));
    scope.variables.delete(name);
  }
};

const list: Handler = (reading, [verb = "", name = "", ...words]) => {
  const { scope } = reading;
  const items = scope.list(name);
  if (verb === "APPEND") scope.set(name, [...items, ...words]);
  else if (verb === "PREPEND" || verb === "INSERT")
    scope.set(name, [...words.slice(Number(verb === "INSERT")), ...items]);
  else if (verb === "REMOVE_ITEM" && words.every(isKnown))
    scope.set(
      name,
      items.filter((item) => !words.includes(item)),
    );
  else if (/^(LENGTH|GET|FIND|JOIN|SUBLIST)$/.test(verb)) forgetResults(reading, words.slice(-1));
  else if (!/^(REMOVE_DUPLICATES|SORT|REVERSE)$/.test(verb)) forgetResults(reading, [name, ...words]);
};

const string: Handler = (reading, [verb = "", ...words]) => {
  const { scope } = reading;
  const [first = "", second = "", third = "", ...rest] = words;
  if (verb === "APPEND") scope.set(first, (scope.get(first) ?? "") + words.slice(1).join(""));
  else if (verb === "TOUPPER" || verb === "TOLOWER")
    scope.set(second, verb === "TOUPPER" ? first.toUpperCase() : first.toLowerCase());
  else if (verb === "REPLACE" && first !== "" && isKnown(first))
    scope.set(
      third,
      rest.join("").replaceAll(first, () => second),
    );
  else forgetResults(reading, words);
};

const file: Handler = (reading, [verb = "", ...words]) => {
  const { scope, outline } = reading;
  if (/^(WRITE|APPEND|TOUCH|GENERATE|CONFIGURE|MAKE_DIRECTORY)$/.test(verb))
    return void outline.mentions.push(...words.slice(0, 2));
  if (/^(COPY|INSTALL|DOWNLOAD|RENAME|CREATE_LINK|ARCHIVE)/.test(verb)) outline.writesUnseen = true;
  if (!verb.startsWith("GLOB")) return forgetResults(reading, words);

  const [name = "", ...rest] = words.filter((word) => !/^(CONFIGURE_DEPENDS|FOLLOW_SYMLINKS)$/.test(word));
  const base = rest[0] === "RELATIVE" ? rest[1] : undefined;
  const found = rest.slice(base === undefined ? 0 : 2).flatMap((word) => {
    const pattern = sourcePath(reading, word);
    const folder = dirname(pattern);
    // Nothing is gained by walking through the rest of the disk.
    const isDeep = verb === "GLOB_RECURSE";
    if (!isKnown(pattern) || /[*?[]/.test(folder) || (isDeep && !isWithin(dirname(outline.pkg.dir), folder)))
      return UNKNOWN;
    const files = isDeep ? filesBelow(folder) : listFolder(folder).map((each) => join(folder, each));
    const isMatch = picomatch(basename(pattern) || "/", { dot: true, nobrace: true, noextglob: true });
    const matches = files.filter((each) => isMatch(basename(each))).map((each) => (base ? relative(base, each) : each));
    return matches.length === 0 && mayAppear(reading, folder) ? UNKNOWN : matches;
  });
  scope.set(name, found);
};

const filenameComponent: Handler = (reading, [name = "", path = "", part = "", ...rest]) => {
  const parts: Partial<Record<string, () => string>> = {
    PATH: () => dirname(path),
    DIRECTORY: () => dirname(path),
    NAME: () => basename(path),
    NAME_WE: () => basename(path).replace(/\..*/, ""),
    ABSOLUTE: () => sourcePath(reading, path),
    REALPATH: () => realPath(sourcePath(reading, path)),
  };
  reading.scope.set(name, (isKnown(path) && !rest.includes("BASE_DIR") && parts[part]?.()) || UNKNOWN);
};

const include: Handler = async (reading, [name = "", ...options]) => {
  const { reader, outline, failures } = reading;
  // As in include(${QT_USE_FILE}), after a search that failed.
  if (name === "") giveUp(reading, [...failures.keys()].at(-1) ?? "");
  if (name === "" || !isKnown(name)) return reader.passOver("a CMake file whose name is worked out while CMake runs");
  const helper = /\/(?:actionlib|actionlib_msgs|dynamic_reconfigure)\/+cmake\/+(action|cfg)build\.cmake$/.exec(
    name,
  )?.[1];
  if (helper === "cfg") outline.generates.add("cfg");
  if (helper !== undefined || (isWithin(rosRoot, name) && isFile(name))) return;

  const isModule = !name.includes("/") && !name.endsWith(".cmake");
  const path = (isModule && findModule(reading, name)) || sourcePath(reading, name);
  if (isFile(path)) return reader.readFile(path);
  if (isModule && /^Find(?!Package|PkgConfig)/.test(name)) return findPackage(reading, [name.slice("Find".length)]);
  if (isModule && reading.machine.hasCMakeModule(name))
    return name.startsWith("Use") ? reader.passOver(`${name}.cmake`) : undefined;
  if (options.includes("OPTIONAL")) return forgetResults(reading, options);
  const isSure = !isModule || reading.scope.list("CMAKE_MODULE_PATH").every(isKnown);
  if (isSure) lacksFile(reading, "includes", isModule ? `${name}.cmake` : path);
  reader.passOver(`${basename(name)}, which is not there`);
};

const addSubdirectory: Handler = async (reading, [name = "", ...options]) => {
  const { reader, scope, outline, folder: outer } = reading;
  const dir = sourcePath(reading, name);
  const lists = join(dir, CMAKE_LISTS);
  if (isKnown(dir) && !isFile(lists)) lacksFile(reading, "needs", lists);
  if (!isFile(lists)) return reader.passOver("a subdirectory that is not there, or whose name is not known");
  const isExcluded = outer.isExcluded || options.includes("EXCLUDE_FROM_ALL");
  await reader.inOwnScope(() => {
    scope.set("CMAKE_CURRENT_SOURCE_DIR", dir);
    scope.set("CMAKE_CURRENT_BINARY_DIR", join(outline.pkg.dir, BUILD_TREE, basename(dir)));
    return readFolder(reading, { flags: [...outer.flags], links: [...outer.links], targets: [], isExcluded }, lists);
  });
  reading.folder = outer;
};

export async function readFolder(
  reading: Reading,
  folder: Reading["folder"],
  lists: string,
  text?: string,
): Promise<void> {
  reading.folder = folder;
  await reading.reader.readFile(lists, text);
  const variables = ["CMAKE_C_FLAGS", "CMAKE_CXX_FLAGS", "CMAKE_EXE_LINKER_FLAGS", "CMAKE_SHARED_LINKER_FLAGS"];
  const words = variables.flatMap((name) => reading.scope.list(name)).flatMap(shellWords);
  const current = reading.scope.stated("CMAKE_INCLUDE_CURRENT_DIR") ? [`-I${sourcePath(reading, ".")}`] : [];
  for (const target of folder.targets) target.flags.unshift(...current, ...folder.flags, ...words);
}

export const variableCommands: Handlers = [
  [/^set$/, set],
  [/^unset$/, ({ scope }, [name = "", where]) => scope.set(where === "CACHE" ? `CACHE{${name}}` : name, undefined)],
  [/^option$/, ({ scope }, [name = "", , value = "OFF"]) => scope.set(`CACHE{${name}}`, scope.stated(name) ?? value)],
  [/^list$/, list],
  [/^string$/, string],
  [/^file$/, file],
  [/^get_filename_component$/, filenameComponent],
  [
    /^separate_arguments$/,
    ({ scope }, [name = "", ...rest]) =>
      scope.set(name, rest.length > 0 ? UNKNOWN : listOf(scope.get(name)).flatMap(shellWords)),
  ],
  [
    /^aux_source_directory$/,
    (reading, [dir = "", name = ""]) => {
      const sources = listFolder(sourcePath(reading, dir)).filter((each) => /\.(c|C|cc|cpp|cxx)$/.test(each));
      reading.scope.set(name, [
        ...reading.scope.list(name),
        ...(isKnown(dir) ? sources.map((each) => join(dir, each)) : [UNKNOWN]),
      ]);
    },
  ],
  [
    /^configure_file$/,
    (reading, [from = "", to = ""]) => {
      const template = sourcePath(reading, from);
      if (isKnown(template) && !isFile(template)) lacksFile(reading, "configures", template);
      reading.outline.mentions.push(basename(from), to);
    },
  ],
  [/^include$/, include],
  [/^add_subdirectory$/, addSubdirectory],
  [
    /^subdirs$/,
    async (reading, words) => {
      for (const word of words.filter((each) => !/^(EXCLUDE_FROM_ALL|PREORDER)$/.test(each)))
        await addSubdirectory(reading, [word], "");
    },
  ],
];
