// For rules that make one edit, where the error points.
import { fix, type BuildError, type FixRule } from "../fix-rule.js";
import { matchesIn, statementAround, type Match } from "../text/cpp-code.js";
import type { Edit, Spot } from "../text/source.js";

export function atCaret(
  name: string,
  pattern: RegExp,
  reason: string,
  edit: (at: Spot, match: RegExpExecArray, error: BuildError) => Edit[],
): FixRule {
  return {
    name,
    pattern,
    mend(error, _, match) {
      const edits = error.at === undefined ? [] : edit(error.at, match, error);
      return edits.length === 0 ? [] : [fix(reason, edits)];
    },
  };
}

/** The match in a spot's statement that is nearest to it. */
export function nearest(at: Spot, pattern: RegExp): Match | undefined {
  const distance = ({ start, end }: Match): number => Math.max(start - at.offset, at.offset - end, 0);
  return matchesIn(at.source, pattern, statementAround(at)).sort((a, b) => distance(a) - distance(b))[0];
}

/** Where a name stands unqualified. */
export function bareName(name: string): RegExp {
  return new RegExp(`(?<!(?:\\.|->|::)\\s*)\\b${name}\\b`);
}
