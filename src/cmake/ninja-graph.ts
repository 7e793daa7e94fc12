import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { isFile } from "../system/files.js";
import { shellWords } from "../system/shell.js";
import { readHeaderLog } from "./ninja-logs.js";

/** One `build` statement of the build.ninja that CMake wrote. All paths are absolute. */
export interface Edge {
  readonly kind: "compile" | "link" | "command" | "phony";
  readonly outputs: readonly string[];
  /** The files that it is made from, with the headers that its last run read. */
  readonly inputs: readonly string[];
  readonly after: readonly string[];
  /** The options of a compile or link. */
  readonly flags: readonly string[];
  /** Where the compiler looks for headers, or the linker for libraries. */
  readonly searchFolders: readonly string[];
  /** The file names that each `-l` option may stand for. Ninja knows nothing of these. */
  readonly libraries: readonly (readonly string[])[];
}

const STATEMENT = /^build ((?:\$.|[^$:\n])*): (\S+)(.*)\n((?: {2}.*\n)*)/gm;

export function readNinjaGraph(tree: string): Edge[] {
  const file = join(tree, "build.ninja");
  if (!isFile(file)) return [];
  const headers = readHeaderLog(tree);
  const paths = (text = ""): string[] =>
    (text.match(/(?:\$.|\S)+/g) ?? []).filter((word) => word !== "|").map((word) => resolve(tree, unescape(word)));

  return [...readFileSync(file, "utf8").matchAll(STATEMENT)].map(([, left, rule = "", right = "", body = ""]): Edge => {
    const outputs = [...new Set(paths(left))];
    const [inputs, after] = right.split(" || ");
    const flags = [
      ...body.matchAll(/^ {2}(?:DEFINES|INCLUDES|FLAGS|LINK_FLAGS|LINK_PATH|LINK_LIBRARIES) = (.*)$/gm),
    ].flatMap(([, value = ""]) => shellWords(unescape(value)));
    const kind = kindOf(rule);
    return {
      kind,
      outputs,
      inputs: [...paths(inputs), ...(headers.get(outputs[0] ?? "") ?? [])],
      after: paths(after),
      flags,
      searchFolders: optionValues(flags, kind === "link" ? ["-L"] : ["-I", "-isystem"]).map((each) =>
        resolve(tree, each),
      ),
      libraries: optionValues(flags, ["-l"]).map((name) =>
        name.startsWith(":") ? [name.slice(1)] : [`lib${name}.so`, `lib${name}.a`],
      ),
    };
  });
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
