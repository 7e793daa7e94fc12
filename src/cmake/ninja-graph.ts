import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { losslessText } from "../system/encodings/lossless.js";
import { isFile } from "../system/files.js";
import { shellWords } from "../system/shell.js";

/** One rule of a build tree: a `build` statement of its build.ninja. All paths are absolute. */
export interface Edge {
  readonly kind: "compile" | "link" | "command" | "phony";
  readonly outputs: readonly [string, ...string[]];
  /** The files that it is declared to be made from. */
  readonly inputs: readonly string[];
  readonly after: readonly string[];
  /** The options of a compile. */
  readonly flags: readonly string[];
  /** Where a compile looks for headers. */
  readonly searchFolders: readonly string[];
  /** The options, folders and libraries of a link. */
  readonly linkWords?: readonly string[];
  /** What the shell is given for a custom command. */
  readonly command?: string;
  /** As written, with its variables. */
  readonly statement: string;
}

const STATEMENT = /^build ((?:\$.|[^$:\n])*): (\S+)(.*)\n((?: {2}.*\n)*)/gm;

export function ninjaFile(tree: string): string {
  return join(tree, "build.ninja");
}

export function readNinjaGraph(tree: string): Edge[] {
  if (!isFile(ninjaFile(tree))) return [];
  const paths = (text = ""): string[] =>
    (text.match(/(?:\$.|\S)+/g) ?? []).filter((word) => word !== "|").map((word) => resolve(tree, unescape(word)));

  const statements = [...losslessText(readFileSync(ninjaFile(tree))).matchAll(STATEMENT)];
  return statements.map(([statement, left, rule = "", right = "", body = ""]): Edge => {
    const [output = "", ...others] = new Set(paths(left));
    const [inputs, after] = right.split(" || ");
    const kind = kindOf(rule);
    const words = (variables: RegExp): string[] =>
      [...body.matchAll(variables)].flatMap(([, value = ""]) => shellWords(unescape(value)));
    const flags = kind === "compile" ? words(/^ {2}(?:DEFINES|INCLUDES|FLAGS) = (.*)$/gm) : [];
    const command = /^ {2}COMMAND = (.*)$/m.exec(body)?.[1];
    return {
      kind,
      outputs: [output, ...others],
      inputs: paths(inputs),
      after: paths(after),
      flags,
      searchFolders: optionValues(flags, ["-I", "-isystem"]).map((each) => resolve(tree, each)),
      linkWords: kind === "link" ? words(/^ {2}LINK_(?:FLAGS|PATH|LIBRARIES) = (.*)$/gm) : undefined,
      command: command && unescape(command),
      statement,
    };
  });
}

/** The text of a build.ninja in which these edges do nothing, and count as done. */
export function ninjaTextWithout(tree: string, edges: ReadonlySet<Edge>): string {
  const statements = new Set([...edges].map(({ statement }) => statement));
  // Without an input, a phony edge whose output is missing would make all that follows it dirty.
  return losslessText(readFileSync(ninjaFile(tree))).replace(
    STATEMENT,
    (whole: string, left: string, _, right: string) =>
      statements.has(whole) ? `build ${left}: phony CMakeFiles/cmake.check_cache${right}\n` : whole,
  );
}

/** The edges that building these targets involves. */
export function edgesFor(graph: readonly Edge[], tree: string, targets: readonly string[]): Set<Edge> {
  const producers = new Map(graph.flatMap((edge) => edge.outputs.map((output) => [output, edge] as const)));
  const reached = new Set(targets.flatMap((target) => producers.get(join(tree, target)) ?? []));
  for (const edge of reached) {
    for (const path of [...edge.inputs, ...edge.after]) {
      const producer = producers.get(path);
      if (producer !== undefined) reached.add(producer);
    }
  }
  return reached;
}

/** Gives, for some of a graph's edges, those and all that must wait for them. */
export function followersIn(graph: Iterable<Edge>): (first: Iterable<Edge>) => Set<Edge> {
  const users = new Map<string, Edge[]>();
  for (const edge of graph) {
    for (const path of [...edge.inputs, ...edge.after]) {
      if (!users.has(path)) users.set(path, []);
      users.get(path)?.push(edge);
    }
  }
  return (first) => {
    const reached = new Set(first);
    for (const { outputs } of reached)
      for (const path of outputs) users.get(path)?.forEach((user) => reached.add(user));
    return reached;
  };
}

function kindOf(rule: string): Edge["kind"] {
  if (rule === "phony") return "phony";
  if (rule.includes("_COMPILER__")) return "compile";
  return rule.includes("_LINKER__") ? "link" : "command";
}

function unescape(text: string): string {
  return text.replace(/\$(?:\{cmake_ninja_workdir\}|([$ :]))/g, "$1");
}

function optionValues(words: readonly string[], options: readonly string[]): string[] {
  return words.flatMap((word, index) => {
    const option = options.find((each) => word.startsWith(each));
    return option === undefined ? [] : [word.slice(option.length) || (words[index + 1] ?? "")];
  });
}
