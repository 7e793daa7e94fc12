import { readFileSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { DEFAULT_TEST_TIMEOUT, type Binary, type Library, type PackageModel, type Test } from "../model/model.js";
import { isFile, isWithin } from "../system/files.js";
import { shellWords } from "../system/shell.js";
import type { Topic } from "./answers.js";

/** What the macros wrote down while CMake configured a package. */
export interface Records {
  readonly model: PackageModel;
  /** The remedies that the macros applied, a line each. */
  readonly remedies: readonly string[];
  /** Whether some target must be built before messages are generated. */
  readonly hasPregeneration: boolean;
  /** Whether a custom target of the package is part of every build. */
  readonly hasCustomTarget: boolean;
  /** What the macros asked about other packages and stacks. */
  readonly questions: readonly { readonly topic: Topic; readonly name: string }[];
  readonly compilers: readonly string[];
  /** Those of gtest and gmock that catkin did not find. It drops their tests. */
  readonly absentFrameworks: readonly string[];
  /** Where the link folders would be if they were relative to the build tree. */
  readonly oldLinkFolders: readonly string[];
}

/** One record of cmake/macros/record.cmake's file. Every value is CMake text; a list has semicolons. */
type Entry = Readonly<Partial<Record<string, string>>>;

interface Owner {
  readonly name: string;
  readonly dir: string;
}

const libraryTypes: Readonly<Record<string, Library["type"]>> = {
  SHARED_LIBRARY: "shared",
  STATIC_LIBRARY: "static",
  MODULE_LIBRARY: "module",
};

export function hasRecords(tree: string): boolean {
  return isFile(join(tree, "tsbuild", "outputs.txt"));
}

export function readRecords(tree: string, pkg: Owner): Records {
  const read = (name: string, separator: string): string[] =>
    readFileSync(join(tree, "tsbuild", name), "utf8")
      .split(separator)
      .filter(Boolean);
  const entries = read("records", "\x1e").map(entryOf);
  const all = (kind: string): Entry[] => entries.filter((entry) => entry.kind === kind);
  const outputs = new Map(read("outputs.txt", "\n").map((line) => splitAt(line, " ")));
  const targets = all("target");
  const names = new Map(targets.map((entry) => [entry.target, entry.TSBUILD_NAME || entry.target]));

  const local = (path = ""): string => (isWithin(pkg.dir, path) ? relative(pkg.dir, path) || "." : path);
  const definitions = (folder: string): string[] =>
    list(all("definitions").find((entry) => entry.folder === folder)?.names).map((name) => join(folder, name));

  const binary = (entry: Entry): Binary => {
    const given = new Set([...list(entry.TSBUILD_GIVEN), ...all("given").flatMap(({ items }) => list(items))]);
    const own = (text?: string): string[] => [...new Set(list(text))].filter((item) => !given.has(item));
    const path = (item: string): string => (item.includes("$<") ? item : local(resolve(entry.SOURCE_DIR ?? "", item)));
    return {
      name: names.get(entry.target) ?? "",
      sources: list(entry.SOURCES).map(path),
      includeDirs: own(entry.INCLUDE_DIRECTORIES).map(path),
      definitions: own(`${entry.FOLDER_DEFINITIONS};${entry.COMPILE_DEFINITIONS}`),
      compileFlags: [...shellWords(entry.TSBUILD_COMPILE_FLAGS ?? ""), ...list(entry.COMPILE_OPTIONS)],
      linkFlags: shellWords(entry.TSBUILD_LINK_FLAGS ?? ""),
      // CMake brackets links that another folder added with ::@ markers.
      links: own(entry.LINK_LIBRARIES)
        .filter((item) => !item.startsWith("::@"))
        .map((item) => names.get(item) ?? (isAbsolute(item) ? local(item) : item)),
      boost: list(entry.TSBUILD_BOOST),
      openmp: Boolean(entry.TSBUILD_OPENMP),
      output: local(resolve(outputs.get(entry.target ?? "") ?? "")),
    };
  };

  const model: PackageModel = {
    name: pkg.name,
    libraries: targets.flatMap((entry): Library[] => {
      const type = libraryTypes[entry.TYPE ?? ""];
      if (entry.TSBUILD_SWIGPY) return [{ ...binary(entry), type: "swigpy", module: entry.TSBUILD_SWIGPY }];
      return type === undefined ? [] : [{ ...binary(entry), type }];
    }),
    executables: targets
      .filter((entry) => entry.TYPE === "EXECUTABLE")
      .map((entry) => ({
        ...binary(entry),
        testOnly: Boolean(entry.TSBUILD_TEST_ONLY),
        gtest: Boolean(entry.TSBUILD_GTEST),
      })),
    lispExecutables: all("lisp").map(({ output, system = "", entryPoint = "" }) => ({
      output: local(output),
      system,
      entryPoint,
    })),
    tests: all("test").map((entry) => testOf(entry, local)),
    messages: definitions("msg"),
    services: definitions("srv"),
    actions: definitions("action"),
    configs: definitions("cfg"),
    downloads: all("download").map(({ url = "", file, md5, goal }) => ({
      url,
      file: local(file),
      md5: md5 || undefined,
      testOnly: goal === "tests",
    })),
    archives: all("archive").map(({ file, unpacked, goal }) => ({
      file: local(file),
      unpacked: local(unpacked),
      target: goal === "ALL" ? "all" : goal || undefined,
    })),
  };
  const remedies = [...new Set(all("remedy").map((entry) => entry.text ?? ""))];
  const questions = all("question").map(({ topic, name = "" }) => ({ topic: topic as Topic, name }));
  const compilers = all("compilers").flatMap(({ paths }) => list(paths));
  const oldLinkFolders = [...new Set(all("old-link-folders").flatMap(({ paths }) => list(paths)))];
  const hasCustomTarget = all("custom-target").length > 0;
  return {
    model,
    remedies,
    hasCustomTarget,
    hasPregeneration: all("pregeneration").length > 0,
    questions,
    compilers,
    absentFrameworks: all("absent-framework").map(({ name = "" }) => name),
    oldLinkFolders,
  };
}

function entryOf(record: string): Entry {
  const fields = record.split("\x1f");
  return Object.fromEntries(fields.flatMap((key, index) => (index % 2 === 0 ? [[key, fields[index + 1]]] : [])));
}

function testOf(entry: Entry, local: (path?: string) => string): Test {
  const common = { label: entry.label || undefined, future: Boolean(entry.future) };
  const timeout = parseFloat(entry.timeout ?? "") || DEFAULT_TEST_TIMEOUT;
  const file = local(entry.subject);
  if (entry.type === "gtest") return { kind: "gtest", executable: entry.subject ?? "", timeout, ...common };
  if (entry.type === "pyunit") return { kind: "pyunit", file, timeout, ...common };
  if (entry.type === "rostest") return { kind: "rostest", file, ...common };
  const env = Object.fromEntries(list(entry.arguments).map((setting) => splitAt(setting, "=")));
  return { kind: "roslaunch-check", file, env, ...common };
}

function list(text = ""): string[] {
  return text.split(";").filter(Boolean);
}

function splitAt(text: string, separator: string): [string, string] {
  const [head = "", ...tail] = text.split(separator);
  return [head, tail.join(separator)];
}
