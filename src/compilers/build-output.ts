// Splits what Ninja or Make printed into its commands, each with its messages.
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { isFile } from "../system/files.js";
import { shellWords } from "../system/shell.js";
import { compilerMessages } from "./compiler-output.js";
import { linkerMessages } from "./linker-output.js";
import type { ToolMessage } from "./tool-message.js";

export interface Compile {
  readonly source: string;
  readonly object: string;
  /** CMake's name for the target. */
  readonly target: string;
  readonly argv: readonly string[];
  readonly cwd: string;
}

/** One command that printed something or failed. What Ninja, Make or CMake said by itself is of the kind "other". */
export interface CommandOutput {
  readonly kind: "compile" | "link" | "other";
  readonly failed: boolean;
  /** The file that it makes. */
  readonly output?: string;
  readonly compile?: Compile;
  /** As Ninja prints it for a failure. */
  readonly command?: string;
  readonly text: string;
  readonly messages: readonly ToolMessage[];
}

const STATUS = /^\[ *(?:\d+\/\d+|\d+%)\] (.*)/;
const DESCRIPTION = /^(?:Building \w+ object|Linking \w+ (?:executable|\w+ library|shared module)) (.*)/;
const NINJA_FAILED = /^FAILED: (?:\[code=\d+\] )?(.*?) ?$/;
const MAKE_FAILED = /^g?make(?:\[\d+\])?: \*\*\* \[(?:.*build\.make:\d+: )(.*)\] /;
const CHATTER =
  /^(?:ninja: (?:build stopped|no work|Entering|Jobserver)|g?make(?:\[\d+\])?: (?:\*\*\* \[|Target|Entering|Leaving))/;

interface Part {
  output?: string;
  command?: string;
  isLink?: boolean;
  failed?: boolean;
  readonly lines: string[];
}

/** `tree` is the build tree that the step ran in. */
export function readBuildOutput(printed: string, tree: string): CommandOutput[] {
  const parts = split(printed).filter(({ failed, lines }) => failed || lines.some(Boolean));
  const compiles = new Map(parts.length === 0 ? [] : compilesIn(tree).map((each) => [each.object, each]));
  return parts.map(({ failed = false, isLink, lines, command, ...part }) => {
    const text = lines.join("\n");
    const output = part.output === undefined ? undefined : resolve(tree, part.output);
    const compile = compiles.get(output ?? "");
    if (compile !== undefined)
      return { kind: "compile", failed, output, compile, text, messages: compilerMessages(text, compile.cwd) };
    const ofLinker = linkerMessages(text, tree);
    if (isLink) return { kind: "link", failed, output, command, text, messages: ofLinker };
    const ofCompiler = compilerMessages(text, tree).filter((each) => each.column !== undefined);
    return { kind: "other", failed, output, text, messages: [...ofCompiler, ...ofLinker] };
  });
}

function split(printed: string): Part[] {
  let part: Part = { lines: [] };
  const parts = [part];
  const lines = printed.split("\n");
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? "";
    const status = STATUS.exec(line)?.[1];
    const [ninjaFailed, makeFailed] = [NINJA_FAILED.exec(line)?.[1], MAKE_FAILED.exec(line)?.[1]];
    if (status !== undefined) {
      parts.push((part = { output: outputIn(status), isLink: /^(?:Linking |: && )/.test(status), lines: [] }));
    } else if (ninjaFailed !== undefined) {
      Object.assign(part, { failed: true, output: part.output ?? ninjaFailed, command: lines[++index] });
    } else if (makeFailed !== undefined) {
      // Make describes a link by a path from its own folder, and names what failed by one from the tree.
      Object.assign(part, { failed: true, output: makeFailed });
      parts.push((part = { lines: [] }));
    } else if (!CHATTER.test(line)) part.lines.push(line);
  }
  return parts;
}

/** Ninja quotes an unusual path, and when verbose prints the command in place of its description. */
function outputIn(status: string): string | undefined {
  const described = DESCRIPTION.exec(status)?.[1];
  if (described !== undefined) return /^["']/.test(described) ? shellWords(described)[0] : described;
  const words = shellWords(status);
  return words.includes("-o") ? words[words.indexOf("-o") + 1] : undefined;
}

/** Every compile that a configured tree knows. */
export function compilesIn(tree: string): Compile[] {
  const file = join(tree, "compile_commands.json");
  let entries: { directory: string; command: string; file: string }[];
  try {
    entries = isFile(file) ? (JSON.parse(readFileSync(file, "utf8")) as typeof entries) : [];
  } catch {
    return [];
  }
  return entries.map(({ directory, command, file: source }) => {
    const argv = shellWords(command);
    const object = argv[argv.lastIndexOf("-o") + 1] ?? "";
    const target = /(?:^|\/)CMakeFiles\/(.+?)\.dir\//.exec(object)?.[1] ?? "";
    return { source, object: resolve(directory, object), target, argv, cwd: directory };
  });
}
