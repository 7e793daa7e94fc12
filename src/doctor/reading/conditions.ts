// The conditions of if(), with a third answer for those that cannot be decided.
import { existsSync } from "node:fs";
import { isFolder } from "../../system/files.js";
import { isKnown } from "../outline.js";
import { listOf, type Scope, type Word } from "./cmake-scope.js";

/** Undefined when it cannot be told. */
export type Truth = boolean | undefined;

interface Surroundings {
  readonly scope: Scope;
  /** Whether the build may make a file that is not there now. */
  readonly mayAppear: (path: string) => boolean;
}

const COMPARISON = /^(STR|VERSION_)?(LESS|GREATER|EQUAL|LESS_EQUAL|GREATER_EQUAL)$/;
const BINARY = /^(MATCHES|IN_LIST|IS_NEWER_THAN|PATH_EQUAL)$/;
const UNARY = /^(DEFINED|EXISTS|COMMAND|POLICY|TARGET|TEST|IS_(DIRECTORY|SYMLINK|ABSOLUTE))$/;

export function isTrueValue(value: string | undefined): Truth {
  if (value !== undefined && !isKnown(value)) return undefined;
  return !/^(|0|OFF|NO|FALSE|N|IGNORE|NOTFOUND|.*-NOTFOUND)$/i.test(value ?? "");
}

export function compareVersions(a: string, b: string): number {
  const [left = [], right = []] = [a, b].map((version) => version.split(".").map((part) => parseInt(part) || 0));
  const differences = [0, 1, 2, 3].map((index) => (left[index] ?? 0) - (right[index] ?? 0));
  return differences.find((difference) => difference !== 0) ?? 0;
}

export function evaluate(words: readonly Word[], surroundings: Surroundings): Truth {
  let at = 0;
  const takes = (keyword: RegExp): string | undefined => {
    const word = words[at];
    return word !== undefined && !word.isQuoted && keyword.test(word.text) ? words[at++]?.text : undefined;
  };
  const term = (): Truth => {
    if (takes(/^NOT$/)) {
      const truth = term();
      return truth === undefined ? undefined : !truth;
    }
    if (takes(/^\($/)) {
      const truth = chain();
      return takes(/^\)$/) ? truth : undefined;
    }
    const test = takes(UNARY);
    const left = words[at++];
    if (left === undefined) return words.length === 0 ? false : undefined;
    if (test !== undefined) return unary(test, left.text, surroundings);
    const operator = takes(COMPARISON) ?? takes(BINARY);
    if (operator === undefined) return single(left, surroundings.scope);
    const right = words[at++];
    return right && binary(left, operator, right, surroundings.scope);
  };
  // CMake takes AND and OR from left to right, with neither before the other.
  const chain = (): Truth => {
    let truth = term();
    for (let joint; (joint = takes(/^(AND|OR)$/));) {
      const [both, decisive] = [[truth, term()], joint === "OR"];
      truth = both.includes(decisive) ? decisive : both.includes(undefined) ? undefined : !decisive;
    }
    return truth;
  };
  const truth = chain();
  return at < words.length ? undefined : truth;
}

function single({ text }: Word, scope: Scope): Truth {
  if (/^(ON|YES|TRUE|Y|-?0*[1-9][\d.]*)$/i.test(text)) return true;
  return isTrueValue(text) && (/^[\w.+-]+$/.test(text) ? isTrueValue(scope.get(text)) : undefined);
}

function unary(test: string, text: string, { scope, mayAppear }: Surroundings): Truth {
  if (!isKnown(text)) return undefined;
  if (test === "DEFINED") {
    const value = scope.get(text);
    return value === undefined ? false : isKnown(value) || undefined;
  }
  if (test === "IS_ABSOLUTE") return text.startsWith("/");
  if (test !== "EXISTS" && test !== "IS_DIRECTORY") return undefined;
  if (!text.startsWith("/")) return text === "" ? false : undefined;
  return (test === "EXISTS" ? existsSync(text) : isFolder(text)) || (mayAppear(text) ? undefined : false);
}

function binary(left: Word, operator: string, right: Word, scope: Scope): Truth {
  // On the right, a name that nothing was seen to set is far more likely a constant.
  const a = left.isQuoted || !/^[A-Za-z_]\w*$/.test(left.text) ? left.text : (scope.get(left.text) ?? left.text);
  const b = right.isQuoted || operator === "MATCHES" ? right.text : (scope.stated(right.text) ?? right.text);
  if (!isKnown(a) || !isKnown(b)) return undefined;
  if (operator === "IN_LIST") return isKnown(scope.get(right.text) ?? "") ? listOf(b).includes(a) : undefined;
  if (operator === "MATCHES") return matches(a, b);
  const [, kind, relation] = COMPARISON.exec(operator) ?? [];
  if (relation === undefined) return undefined;
  let order = kind === "STR" ? Number(a > b) - Number(a < b) : parseFloat(a) - parseFloat(b);
  if (kind === "VERSION_") order = compareVersions(a, b);
  if (Number.isNaN(order)) return false;
  return relation.includes(order === 0 ? "EQUAL" : order < 0 ? "LESS" : "GREATER");
}

function matches(text: string, pattern: string): Truth {
  // A repeated group could take for ever, and CMake reads braces and escaped letters otherwise than JavaScript.
  if (/\)[*+]|[{]|\\\w/.test(pattern)) return undefined;
  try {
    return new RegExp(pattern).test(text);
  } catch {
    return undefined;
  }
}
