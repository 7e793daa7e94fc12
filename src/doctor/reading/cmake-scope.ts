// CMake's variables, any part of whose values may be unknown.
import type { Argument } from "../../listfiles/syntax.js";
import { UNKNOWN } from "../outline.js";

/** CMake, rosbuild and catkin set many of these, and only some are imitated. */
const PRESET =
  /^(CMAKE_|ROS_|ROSBUILD_|ROSPACK_|CATKIN_|catkin_|PYTHON|Python|GTEST_|GTest_|THREADS_|Threads_|LSB_|DOXYGEN_|RT_LIBRARY|HAS_\w+_EXT|OpenMP_|OPENMP_|rosbuild_|roslib_|_)/;

const LONGEST_VALUE = 2 ** 20;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r" };

/** A cache entry is kept as `CACHE{name}`, and a variable of the environment as `ENV{name}`. */
export type Variables = Map<string, string | undefined>;

export interface Word {
  readonly text: string;
  readonly isQuoted: boolean;
}

export class Scope {
  variables: Variables = new Map();
  /** Set once code has been passed over that may have set any variable. */
  isOpaque = false;
  /** In lower case, the beginnings of further names that may have been set. */
  readonly doubtfulPrefixes: string[] = [];

  constructor(private readonly env: NodeJS.ProcessEnv) {}

  /** Undefined for a variable that is surely not set. */
  get(name: string): string | undefined {
    const value = this.stated(name);
    if (value !== undefined || this.variables.has(name)) return value;
    if (name.startsWith("ENV{")) return this.env[name.slice(4, -1)];
    const lower = name.toLowerCase();
    const isDoubtful = PRESET.test(name) || this.doubtfulPrefixes.some((prefix) => lower.startsWith(prefix));
    return this.isOpaque || isDoubtful || name.includes(UNKNOWN) ? UNKNOWN : undefined;
  }

  /** The value that the code which was read has given it. */
  stated(name: string): string | undefined {
    return this.variables.get(name) ?? this.variables.get(`CACHE{${name}}`);
  }

  list(name: string): string[] {
    return listOf(this.get(name));
  }

  set(name: string, value: string | readonly string[] | undefined): void {
    const text = typeof value === "object" ? value.join(";") : value;
    if (name.includes(UNKNOWN)) this.isOpaque = true;
    else this.variables.set(name, text !== undefined && text.length > LONGEST_VALUE ? UNKNOWN : text);
  }

  /** Goes on from any one of these states: a list keeps the items that all have, and the rest is unknown. */
  merge(states: readonly Variables[]): void {
    const merged: Variables = new Map();
    for (const name of new Set(states.flatMap((state) => [...state.keys()]))) {
      const values = states.map((state) => state.get(name));
      const [first] = values;
      if (values.every((value) => value === first)) merged.set(name, first);
      else {
        const lists = values.map((value) => new Set(listOf(value)));
        const common = listOf(first).filter((item) => item !== UNKNOWN && lists.every((list) => list.has(item)));
        merged.set(name, [...common, UNKNOWN].join(";"));
      }
    }
    this.variables = merged;
  }

  /** The words that a command gets. */
  expand(args: readonly Argument[]): Word[] {
    return args.flatMap(({ text }): Word[] => {
      const bracketed = /^\[(=*)\[\n?(.*)\]\1\]$/s.exec(text)?.[2];
      if (bracketed !== undefined) return [{ text: bracketed, isQuoted: true }];
      if (text.startsWith('"')) return [{ text: this.#substitute(text.slice(1, -1)), isQuoted: true }];
      return listOf(this.#substitute(text)).map((item) => ({ text: item, isQuoted: false }));
    });
  }

  #substitute(text: string): string {
    const open = [{ kind: "", text: "" }];
    for (const [token] of text.matchAll(/\\[^]|\$(?:ENV|CACHE)?\{|\}|[^\\$}]+|[^]/g)) {
      let piece = token;
      if (/^\$\w*\{$/.test(token)) {
        open.push({ kind: token.slice(1, -1), text: "" });
        continue;
      }
      const closed = token === "}" && open.length > 1 ? open.pop() : undefined;
      if (closed !== undefined) piece = this.get(closed.kind ? `${closed.kind}{${closed.text}}` : closed.text) ?? "";
      else if (token.startsWith("\\")) piece = ESCAPES[token.slice(1)] ?? token.slice(1);
      (open.at(-1) as { text: string }).text += piece;
    }
    return open.length > 1 ? UNKNOWN : (open[0]?.text ?? "");
  }
}

export function listOf(value = ""): string[] {
  return value.split(";").filter(Boolean);
}

/** The words after each keyword. Those before any are under "". */
export function byKeyword(words: readonly string[], keyword: RegExp): (...keywords: string[]) => string[] {
  const groups = new Map<string, string[]>([["", []]]);
  let current = "";
  for (const word of words) {
    if (keyword.test(word)) groups.set((current = word), groups.get(word) ?? []);
    else groups.get(current)?.push(word);
  }
  return (...keywords) => keywords.flatMap((each) => groups.get(each) ?? []);
}
