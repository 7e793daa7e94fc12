// The commands of CMake and rosbuild that declare targets, and what those compile and link.
import { shellWords } from "../../system/shell.js";
import { isKnown, UNKNOWN, type Target } from "../outline.js";
import { isTrueValue } from "./conditions.js";
import { giveUp } from "./find-package.js";
import { flagsOf, itemsOf, sourcePath, type Handler, type Handlers, type Reading } from "./reading.js";
import { byKeyword, listOf } from "./cmake-scope.js";

const OPTION =
  /^(SHARED|STATIC|MODULE|OBJECT|INTERFACE|IMPORTED|GLOBAL|ALIAS|UNKNOWN|EXCLUDE_FROM_ALL|WIN32|MACOSX_BUNDLE)$/;
const SCOPE = /^((LINK_)?(PUBLIC|PRIVATE|INTERFACE)(_LIBRARIES)?|SYSTEM|BEFORE|AFTER|general|optimized|debug)$/;

/** CMake stops at a variable that a failed search has set, if a target uses it. */
function values(reading: Reading, words: readonly string[]): string[] {
  return words
    .flatMap(listOf)
    .filter((word, index, all) => !SCOPE.test(word) && all[index - 1] !== "debug")
    .flatMap((word) => {
      if (word.endsWith("-NOTFOUND")) giveUp(reading, word.replace(/-NOTFOUND$/, ""));
      return word.endsWith("-NOTFOUND") ? [] : word.trim();
    });
}

function folders(reading: Reading, option: string, words: readonly string[]): string[] {
  return values(reading, words).map(
    (word) => option + sourcePath(reading, word.replace(/^\$<BUILD_INTERFACE:(.*)>$/, "$1")),
  );
}

function options(reading: Reading, words: readonly string[], option = ""): string[] {
  return flagsOf(
    reading,
    values(reading, words)
      .flatMap(shellWords)
      .map((word) => (word.startsWith("-") ? word : option + word)),
  );
}

export const addTarget: Handler = (reading, [name = "", ...words], command) => {
  const { reader, outline, folder, inherited, scope } = reading;
  const [isOfRosbuild, isTest] = [command.startsWith("rosbuild_"), command.includes("gtest")];
  const isShared = isOfRosbuild || isTrueValue(scope.get("BUILD_SHARED_LIBS")) !== false || words.includes("SHARED");
  let kind: Target["kind"] = isShared && !words.includes("STATIC") && !words.includes("OBJECT") ? "shared" : "static";
  if (!command.includes("library")) kind = "executable";
  if (words.some((word) => /^(IMPORTED|ALIAS|INTERFACE)$/.test(word))) kind = "interface";
  const sources = byKeyword(
    words.flatMap(listOf).slice(command.includes("swigpy") ? 1 : 0),
    /^TIMEOUT$/,
  )("").filter((word) => !OPTION.test(word));
  const target: Target = {
    ...{ name, kind, fileName: name, ...reader.place, isCertain: reader.isCertain, hasImports: false },
    role: isTest ? "test" : folder.isExcluded || words.includes("EXCLUDE_FROM_ALL") ? "optional" : "built",
    sources:
      kind === "interface"
        ? []
        : itemsOf(
            reading,
            sources.map((source) => sourcePath(reading, source)),
          ),
    flags: isOfRosbuild ? [...inherited.flags, ...options(reading, listOf(scope.stated("ROS_COMPILE_FLAGS")))] : [],
    links: [...folder.links, ...(isOfRosbuild ? inherited.links : [])],
  };
  if (!isKnown(name)) outline.isComplete = false;
  outline.targets.push(target);
  folder.targets.push(target);
};

/** A name that was declared in two branches has a target for each. */
function ofTarget(change: (target: Target, reading: Reading, words: readonly string[]) => unknown): Handler {
  return (reading, [name, ...words]) => {
    for (const target of reading.outline.targets) {
      if (target.name === name || !isKnown(name ?? ""))
        change(target, reading, isKnown(name ?? "") ? words : [UNKNOWN]);
    }
  };
}

function link(target: Target, reading: Reading, words: readonly string[]): void {
  for (const word of values(reading, words)) {
    const isVouched = reading.vouched.has(word) || word.includes("::");
    if (isVouched && !/^[-/]/.test(word)) target.hasImports = true;
    if (!isVouched) target.links.push(...itemsOf(reading, word.startsWith("-") ? shellWords(word) : [word]));
  }
}

const setProperties: Handler = (reading, words, command) => {
  const after = byKeyword(words, /^(PROPERTIES|PROPERTY)$/);
  const all = after("PROPERTIES", "PROPERTY");
  const isOfTargets = command === "set_target_properties" || words[0] === "TARGET";
  for (const target of reading.outline.targets.filter(({ name }) => !isOfTargets || after("").includes(name))) {
    for (const [index, property] of all.entries()) {
      const value = command === "set_property" ? all.slice(1) : all.slice(index + 1, index + 2);
      if (/(^|_)OUTPUT_NAME$/.test(property)) target.fileName = value[0] ?? "";
      if (property === "EXCLUDE_FROM_ALL" && isOfTargets) target.role = "optional";
      if (/^(COMPILE|LINK)_(FLAGS|OPTIONS)$/.test(property))
        target.flags.push(
          ...options(reading, value).map((flag) => (isOfTargets ? flag : flag.replace(/^-D.*/, `-D${UNKNOWN}`))),
        );
      if (property.endsWith("COMPILE_DEFINITIONS") || property === "DEFINE_SYMBOL") target.flags.push(`-D${UNKNOWN}`);
      if (property.endsWith("INCLUDE_DIRECTORIES")) target.flags.push(...folders(reading, "-I", value));
      if (property === "IMPORTED_LOCATION") target.links.push(...itemsOf(reading, value));
    }
  }
  if (all.some((word) => /^(GENERATED|HEADER_FILE_ONLY)$/.test(word))) reading.outline.mentions.push(...after(""));
};

export const targetCommands: Handlers = [
  [/^rosbuild_add_gtest_build_flags$|^rosbuild_declare_test$/, ofTarget((target) => (target.role = "test"))],
  [/^rosbuild_add_gtest_labeled$/, (reading, words, name) => addTarget(reading, words.slice(1), name)],
  [/^(rosbuild_)?add_(executable|library)$|^rosbuild_add_(library_module|swigpy_library|gtest(_future)?)$/, addTarget],
  [/^include_directories$/, (reading, words) => void reading.folder.flags.push(...folders(reading, "-I", words))],
  [/^link_directories$/, (reading, words) => void reading.folder.flags.push(...folders(reading, "-L", words))],
  [
    /^link_libraries$/,
    (reading, words) =>
      void reading.folder.links.push(
        ...itemsOf(
          reading,
          values(reading, words).filter((word) => !reading.vouched.has(word)),
        ),
      ),
  ],
  [
    /^add_(definitions|compile_options|link_options)$/,
    (reading, words) => void reading.folder.flags.push(...options(reading, words)),
  ],
  [/^add_compile_definitions$/, (reading, words) => void reading.folder.flags.push(...options(reading, words, "-D"))],
  [/^remove_definitions$/, ({ folder }) => void folder.flags.push(`-D${UNKNOWN}`)],
  [/^target_link_libraries$/, ofTarget(link)],
  [
    /^target_include_directories$/,
    ofTarget((target, reading, words) => target.flags.push(...folders(reading, "-I", words))),
  ],
  [
    /^target_link_directories$/,
    ofTarget((target, reading, words) => target.flags.push(...folders(reading, "-L", words))),
  ],
  [
    /^target_compile_definitions$/,
    ofTarget((target, reading, words) => target.flags.push(...options(reading, words, "-D"))),
  ],
  [
    /^target_sources$/,
    ofTarget((target, reading, words) =>
      target.sources.push(
        ...itemsOf(
          reading,
          values(reading, words).map((word) => sourcePath(reading, word)),
        ),
      ),
    ),
  ],
  [
    /^(target_compile_options|rosbuild_add_compile_flags)$/,
    ofTarget((target, reading, words) => target.flags.push(...options(reading, words))),
  ],
  [
    /^(target_link_options|rosbuild_add_link_flags)$/,
    ofTarget((target, reading, words) =>
      link(
        target,
        reading,
        options(reading, words).filter((word) => /^[-/]/.test(word) || !isKnown(word)),
      ),
    ),
  ],
  [/^rosbuild_remove_(compile|link)_flags$/, ofTarget((target) => target.flags.push(`-D${UNKNOWN}`))],
  [/^rosbuild_add_openmp_flags$/, ofTarget((target) => target.flags.push("-D_OPENMP"))],
  [
    /^rosbuild_link_boost$/,
    ofTarget((target, reading, words) =>
      link(
        target,
        reading,
        words
          .flatMap((word) => word.split(/[,; ]+/))
          .filter(Boolean)
          .map((each) => `-lboost_${each}`),
      ),
    ),
  ],
  [/^set_(property|(target|source_files|directory)_properties)$/, setProperties],
];
