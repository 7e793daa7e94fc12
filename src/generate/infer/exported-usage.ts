// A manifest's exported compile and link flags, read as text. No backquoted command is run.
import { normalize } from "node:path";
import { isBoostLibrary } from "../../libraries/find-library.js";
import { shellWords } from "../../system/shell.js";
import type { Package } from "../../workspace/package.js";

/** What using a package takes. Its own folders are relative to it. */
export interface Usage {
  readonly includeDirs: string[];
  readonly compileFlags: string[];
  readonly libraryDirs: string[];
  readonly libraries: string[];
  readonly linkFlags: string[];
  readonly boost: string[];
  /** pkg-config modules. */
  readonly modules: string[];
  /** Any other backquoted command, and words that a shell or rospack would have filled in. */
  readonly unknown: string[];
}

/** What a manifest exports for Linux, as written: nothing is expanded. */
export function exportedText({ manifest }: Package, tag: string, attribute: string): string[] {
  const given = manifest.exports.filter((each) => each.tag === tag && Object.hasOwn(each.attributes, attribute));
  const forSystem = (os?: string): string[] =>
    given.filter(({ attributes }) => attributes.os === os).map(({ attributes }) => attributes[attribute] ?? "");
  return forSystem("linux").length > 0 ? forSystem("linux") : forSystem(undefined);
}

export function exportedUsage(pkg: Package): Usage {
  return readUsage(exportedText(pkg, "cpp", "cflags").join(" "), exportedText(pkg, "cpp", "lflags").join(" "));
}

function readUsage(cflags: string, lflags: string): Usage {
  const usage: Usage = {
    includeDirs: [],
    compileFlags: [],
    libraryDirs: [],
    libraries: [],
    linkFlags: [],
    boost: [],
    modules: [],
    unknown: [],
  };
  const words = (flags: string): string[] => {
    const rest = flags.replace(/\S*?(?:`([^`]*)`|\$\(([^)]*)\))\S*/g, (_, quoted?: string, bracketed?: string) => {
      readCommand(quoted ?? bracketed ?? "", usage);
      return "";
    });
    // CMake works out run paths by itself.
    const all = shellWords(rest.replace(/(^|\s)(-[ILl])\s+/g, "$1$2")).filter(
      (word) => !/^-Wl,-(rpath|R)\b/.test(word),
    );
    const isLiteral = (word: string): boolean => !word.replace(/^(-[IL]|-l:)?\$\{prefix\}/, "").includes("$");
    usage.unknown.push(...all.filter((word) => !isLiteral(word)));
    return all.filter(isLiteral);
  };
  for (const word of words(cflags)) {
    if (word.startsWith("-I")) usage.includeDirs.push(exportedPath(word.slice(2)));
    else usage.compileFlags.push(word);
  }
  for (const word of words(lflags)) {
    const boost = /^-lboost_(\w+)/.exec(word)?.[1];
    if (boost !== undefined) usage.boost.push(...[boost].filter(isBoostLibrary));
    else if (word.startsWith("-L")) usage.libraryDirs.push(exportedPath(word.slice(2)));
    else if (/^-l|^[^-].*\.(so|a)$/.test(word)) usage.libraries.push(exportedPath(word.replace(/^-l:?/, "")));
    else usage.linkFlags.push(word);
  }
  return usage;
}

/** A path in a manifest, made relative to the package if it starts with `${prefix}`. */
export function exportedPath(path: string): string {
  return normalize(path.replace(/^\$\{prefix\}/, ".")).replace(/(.)\/$/, "$1");
}

function readCommand(command: string, usage: Usage): void {
  const [program, ...args] = shellWords(command);
  const operands = args.filter((arg) => !arg.startsWith("-"));
  const isPlain = operands.every((operand) => /^[\w.+,-]+$/.test(operand));
  if (program === "pkg-config" && isPlain) usage.modules.push(...operands);
  else if (program === "rosboost-cfg" && isPlain) {
    usage.boost.push(...operands.flatMap((operand) => operand.split(",")).filter(isBoostLibrary));
  } else usage.unknown.push(`\`${command}\``);
}

/** What would follow `-l` for a library that is given by its file in the package. */
export function linkNameOf(library: string): string {
  return library.replace(/^(?!\/)(?:.*\/)?lib([^/]+)\.(?:so|a)$/, "$1");
}
