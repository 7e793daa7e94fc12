import { readFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { isFile, isWithin } from "../system/files.js";
import { rosRoot } from "../system/places.js";
import type { Topic } from "./answers.js";

/** Everything outside the build tree that a configure looked at. */
export interface ConfigureInputs {
  readonly files: Set<string>;
  /** Paths that were only tested for existence. */
  readonly tested: Set<string>;
  readonly globs: { readonly pattern: string; readonly recursive: boolean }[];
  /** The folders named in `find_*` calls. Absent when there was no such call. */
  searched?: Set<string>;
  readonly variables: Set<string>;
  readonly questions: { readonly topic: Topic; readonly name: string }[];
  /** The place of a command whose result cannot be known without running it again. */
  runsCommand?: string;
}

interface Call {
  readonly cmd: string;
  readonly args: readonly string[];
  readonly file: string;
  readonly line: number;
}

const CMAKE_MODULE = /\/share\/cmake[^/]*\/Modules\//;
const COMMAND_AND_FILE = /\],"cmd":"(\w+)",(?:"defer":"[^"]*",)?"file":("(?:[^"\\]|\\.)*")/g;
const LOOKS_OUTSIDE =
  /^(_?include|configure_file|file|aux_\w+|if|elseif|_?set_property|find_\w+|exec\w+|_tsbuild_ask)$/i;
const READS_FILE = /^(READ|STRINGS|MD5|SHA\d+|SIZE|TIMESTAMP|COPY|COPY_FILE)$/;

export function traceFile(tree: string): string {
  return join(tree, "tsbuild", "trace.jsonl");
}

/** Reads CMake's trace. CMake's own list of inputs lacks globs, tests for files, variables and commands. */
export function readConfigureInputs(source: string, tree: string): ConfigureInputs {
  const inputs: ConfigureInputs = {
    files: new Set(),
    tested: new Set(),
    globs: [],
    variables: new Set(),
    questions: [],
  };
  const scripts = new Set<string>();
  let current = source;
  // A relative path starts from the current source folder, which the trace does not give. It is one of these two.
  const paths = (path = ""): string[] =>
    [...new Set([resolve(current, path), resolve(source, path)])].filter((each) => path && !isWithin(tree, each));

  const trace = readFileSync(traceFile(tree), "utf8");
  // Most of a trace is calls that read nothing, which are not worth parsing.
  for (const { 1: command = "", 2: quotedFile = "", index } of trace.matchAll(COMMAND_AND_FILE)) {
    if (CMAKE_MODULE.test(quotedFile)) continue;
    scripts.add(quotedFile);
    if (quotedFile.endsWith('/CMakeLists.txt"')) current = dirname(JSON.parse(quotedFile) as string);
    if (!LOOKS_OUTSIDE.test(command)) continue;
    const line = trace.slice(trace.lastIndexOf("\n", index) + 1, trace.indexOf("\n", index));
    if (!/^(else)?if$/i.test(command) || /EXISTS|IS_DIRECTORY/.test(line))
      noteCall(JSON.parse(line) as Call, inputs, paths);
  }
  const files = [...scripts].map((quoted) => JSON.parse(quoted) as string);
  for (const script of files.filter((file) => !isWithin(tree, file) && isFile(file))) {
    inputs.files.add(script);
    for (const [, name = ""] of readFileSync(script, "latin1").matchAll(/ENV\{(\w+)\}/g)) inputs.variables.add(name);
  }
  return inputs;
}

function noteCall(call: Call, inputs: ConfigureInputs, paths: (path?: string) => string[]): void {
  const args = call.args.flatMap((arg) => arg.split(";"));
  const [first = "", ...rest] = args;
  const read = (path?: string): void => paths(path).forEach((file) => inputs.files.add(file));
  const glob = (pattern: string, recursive = false): void =>
    paths(pattern).forEach((each) => inputs.globs.push({ pattern: each, recursive }));

  switch (call.cmd.toLowerCase()) {
    case "include":
    case "_include":
      if (first.includes(".")) read(first);
      break;
    case "configure_file":
      read(first);
      break;
    case "file":
      if (READS_FILE.test(first)) read(rest[0]);
      if (first.startsWith("GLOB")) for (const each of globPatterns(rest)) glob(each, first === "GLOB_RECURSE");
      if (first === "COPY") inputs.runsCommand ??= `${call.file}:${call.line}`;
      break;
    case "aux_source_directory":
      glob(`${first}/*`);
      break;
    case "if":
    case "elseif":
      args.forEach((word, index) => {
        if (/^(EXISTS|IS_DIRECTORY)$/.test(word)) paths(args[index + 1]).forEach((path) => inputs.tested.add(path));
      });
      break;
    case "set_property":
      if (args.includes("CMAKE_CONFIGURE_DEPENDS"))
        args.slice(args.indexOf("CMAKE_CONFIGURE_DEPENDS") + 1).forEach(read);
      break;
    case "find_package":
    case "find_library":
    case "find_path":
    case "find_file":
    case "find_program":
      inputs.searched ??= new Set();
      for (const folder of rest.filter(isAbsolute)) inputs.searched.add(resolve(folder));
      args.forEach((word, index) => word === "ENV" && inputs.variables.add(args[index + 1] ?? ""));
      break;
    case "execute_process":
    case "exec_program":
      // An installed library's config file asks only about that library.
      if (!/^\/usr\/(lib|share)\//.test(call.file) || isWithin(rosRoot, call.file)) {
        inputs.runsCommand ??= `${call.file}:${call.line}`;
      }
      break;
    case "_tsbuild_ask":
      inputs.questions.push({ topic: rest[0] as Topic, name: rest[1] ?? "" });
      break;
  }
}

/** The patterns among the arguments of `file(GLOB <variable> …)`. */
function globPatterns([, ...args]: readonly string[]): string[] {
  const isValue = (index: number): boolean => /^(RELATIVE|LIST_DIRECTORIES)$/.test(args[index - 1] ?? "");
  return args.filter(
    (word, index) => !isValue(index) && !/^(RELATIVE|LIST_DIRECTORIES|CONFIGURE_DEPENDS|FOLLOW_SYMLINKS)$/.test(word),
  );
}
