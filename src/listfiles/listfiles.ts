// A package's CMake files, read from its CMakeLists.txt down through `include` and `add_subdirectory`.
import { dirname, join, normalize } from "node:path";
import { parseCMake, type Command, type Script } from "./syntax.js";
import { type Diagnostic, diagnosticsOf, fail } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { readText } from "../system/text.js";
import { argumentTexts, possibleValues, unquote, type Values } from "./variables.js";

export const CMAKE_LISTS = "CMakeLists.txt";

/** How CMake gets to a command, through its own file and those that lead to it. */
export interface Reach {
  /** In a branch, a loop or a definition, or in a file that nothing names outright. */
  readonly conditional: boolean;
  readonly afterReturn: boolean;
  /** In a subdirectory whose targets are built only on request. */
  readonly excludedFromAll: boolean;
}

export interface Statement extends Reach {
  readonly command: Command;
  /** In lower case, and today's for a macro that was renamed in ROS 1.0. */
  readonly name: string;
  readonly args: readonly string[];
  /** Relative to the package. */
  readonly file: string;
  /** The branches, loops and macro definitions around it in its file, outermost first. */
  readonly blocks: readonly Command[];
}

export interface Listfiles {
  readonly scripts: ReadonlyMap<string, Script>;
  /** In the order that CMake meets them. */
  readonly statements: readonly Statement[];
  readonly values: Values;
}

export interface ListfileSource {
  readonly name: string;
  readonly dir: string;
  /** The text of a file given relative to the package. A file without one is passed over. */
  readonly read: (file: string) => string | undefined;
  /** Files that a variable, or another package, may lead CMake to. Those that call rosbuild are read too. */
  readonly others?: readonly string[];
  /** Hears why a file cannot be read, and lets the reading go on without it. */
  readonly onProblems?: (problems: readonly Diagnostic[]) => void;
}

const MAX_NESTING = 200;
/** CMake's own limit on recursion. */
const MAX_INCLUDE_DEPTH = 1000;

const ALWAYS: Reach = { conditional: false, afterReturn: false, excludedFromAll: false };
const PERHAPS: Reach = { ...ALWAYS, conditional: true };

const renamedWithoutPrefix = ["genmsg", "gensrv", "find_ros_package", "find_ros_stack", "get_msgs", "get_srvs"];

function currentName({ name }: Command): string {
  const lower = name.toLowerCase();
  if (lower === "rospack") return "rosbuild_init";
  return renamedWithoutPrefix.includes(lower) ? `rosbuild_${lower}` : lower.replace(/^rospack_/, "rosbuild_");
}

export function callsRosbuild(text: string): boolean {
  return /^\s*(rosbuild_\w+|rospack\w*|genmsg|gensrv)\s*\(/im.test(text);
}

/** A `read` for the files of a folder, as they are on disk. */
export function filesOf(dir: string): ListfileSource["read"] {
  return (file) => (isFile(join(dir, file)) ? readText(join(dir, file)) : undefined);
}

export function readListfiles({ name: pkg, dir, read, others = [], onProblems }: ListfileSource): Listfiles {
  const scripts = new Map<string, Script>();
  const statements: Statement[] = [];

  const visit = (file: string, folder: string, reach: Reach, depth = 0): void => {
    try {
      const text = scripts.has(file) || /^(\.\.)?\//.test(file) ? undefined : read(file);
      if (text === undefined) return;
      if (depth > MAX_INCLUDE_DEPTH) {
        const hint = "include the files from one place, and not each from the one before";
        fail(`this file is included over the limit of ${MAX_INCLUDE_DEPTH} levels deep`, {
          file: join(dir, file),
          hint,
        });
      }
      const script = parseCMake(text, join(dir, file));
      scripts.set(file, script);
      for (const statement of statementsOf(script, dir, file, reach)) {
        statements.push(statement);
        follow(statement, folder, depth + 1);
      }
    } catch (error) {
      if (onProblems === undefined) throw error;
      onProblems(diagnosticsOf(error));
    }
  };
  const follow = (statement: Statement, folder: string, depth: number): void => {
    const { name, args } = statement;
    if (!/^(include|add_subdirectory|subdirs)$/.test(name)) return;
    const path = packagePath(unquote(args[0] ?? ""), folder);
    if (name === "include") visit(path, folder, statement, depth);
    else {
      const excludedFromAll = statement.excludedFromAll || args.includes("EXCLUDE_FROM_ALL");
      visit(join(path, CMAKE_LISTS), path, { ...statement, excludedFromAll }, depth);
    }
  };
  visit(CMAKE_LISTS, ".", ALWAYS);
  visit("rosconfig.cmake", ".", PERHAPS);
  for (const file of others) {
    if (scripts.has(file)) continue;
    const text = read(file) ?? "";
    if (callsRosbuild(text) && !/^\s*(rosbuild_init|rospack)\s*\(/im.test(text)) visit(file, dirname(file), PERHAPS);
  }
  return { scripts, statements, values: possibleValues(statements, pkg) };
}

function* statementsOf({ commands }: Script, dir: string, file: string, reach: Reach): Generator<Statement> {
  const { excludedFromAll } = reach;
  let { afterReturn } = reach;
  let blocks: readonly Command[] = [];
  for (const command of commands) {
    const name = currentName(command);
    if (/^(else|elseif|end(if|foreach|while|macro|function))$/.test(name)) blocks = blocks.slice(0, -1);
    const conditional = reach.conditional || blocks.length > 0;
    yield { command, name, args: argumentTexts(command), file, blocks, conditional, afterReturn, excludedFromAll };
    if (name === "return") afterReturn = true;
    if (/^(if|else|elseif|foreach|while|macro|function)$/.test(name)) blocks = [...blocks, command];
    if (blocks.length > MAX_NESTING) {
      fail(`this is nested over the limit of ${MAX_NESTING} levels`, { file: join(dir, file), line: command.line });
    }
  }
}

/** A path written in `folder`, made relative to the package. */
export function packagePath(path: string, folder: string): string {
  const fromTop = /^\$\{(?:PROJECT|CMAKE)_SOURCE_DIR\}(.*)/s.exec(path)?.[1];
  if (fromTop !== undefined) return join(".", fromTop);
  return path.startsWith("/") ? normalize(path) : join(folder, path.replace(/^\$\{CMAKE_CURRENT_\w+_DIR\}/, "."));
}

/** Whether `later` runs only when `earlier` has run. */
export function follows(earlier: Statement, later: Statement): boolean {
  return earlier.file === later.file && earlier.blocks.every((block, index) => later.blocks[index] === block);
}
