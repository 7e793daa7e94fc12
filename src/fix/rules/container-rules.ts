// What the standard containers now check of their allocators and comparisons.
import { fix, type FixRule } from "../fix-rule.js";
import { cppSources } from "../ports/error-wording.js";
import { codeOf, matchesIn, matchingBracket } from "../text/cpp-code.js";
import { argumentsAfter, classesIn, membersOf } from "../text/cpp-scopes.js";
import { insert, replace, textOf, type Edit, type Source, type Span } from "../text/source.js";

const MAP = /\b(?:unordered_)?(?:multi)?map\s*</;

/** Makes the key of the pair const in a map's allocator, where that is the only difference. */
function constKeys(source: Source): Edit[] {
  const bare = (span: Span): string =>
    codeOf(source)
      .slice(span.start, span.end)
      .replace(/\bconst\b|\s/g, "");
  return matchesIn(source, MAP).flatMap((map) => {
    const [key, ...rest] = argumentsAfter(source, map);
    const [pair] = rest.length < 3 ? [] : matchesIn(source, /\bpair\s*</, rest.at(-1));
    const [first] = pair ? argumentsAfter(source, pair) : [];
    if (key === undefined || first === undefined || bare(first) !== bare(key)) return [];
    const [wanted, written] = [textOf(source, key), textOf(source, first)];
    // The const of `const T*` belongs to the T, and not to the key.
    if (bare(key).endsWith("*")) {
      const today = `${wanted.replace(/\s*const$/, "")} const`;
      return written.replace(/\s/g, "") === today.replace(/\s/g, "") ? [] : replace(source, first, today);
    }
    return /^const\b|\bconst$/.test(written) ? [] : insert(source, first.start, "const ");
  });
}

export const containerRules: readonly FixRule[] = [
  {
    name: "map-allocator",
    pattern: /(?:map|unordered container) must have the same value_type as its allocator/,
    // The error names where the map is first used, and its type may be written anywhere.
    mend: ({ spots }, project) =>
      [...new Set([...spots.map(({ source }) => source), ...cppSources(project)])]
        .flatMap(constKeys)
        .map((edit) => fix("a map's allocator must be for pairs whose key is const", edit)),
  },
  {
    name: "const-comparison",
    pattern: /comparison object must be invocable as const/,
    mend({ spots }, project) {
      const sources = [...new Set([...spots.map(({ source }) => source), ...cppSources(project)])];
      const comparisons = new Set(
        sources.flatMap((source) =>
          matchesIn(source, /\b(?:multi)?(?<kind>set|map)\s*</).flatMap((container) => {
            const argument = argumentsAfter(source, container)[container.groups.kind === "set" ? 1 : 2];
            return argument ? (/(\w+)\s*(?:<[^]*)?$/.exec(textOf(source, argument))?.[1] ?? []) : [];
          }),
        ),
      );
      return sources
        .flatMap(classesIn)
        .filter(({ name }) => comparisons.has(name))
        .flatMap((body) => {
          const { source, name } = body;
          const call = /\boperator\s*\(\s*\)\s*\(/;
          const inside = [...membersOf(body).matchAll(new RegExp(call, "g"))].map(
            (found) => body.start + 1 + found.index + found[0].length,
          );
          const outside = new RegExp(`\\b${name}\\s*::\\s*${call.source}`);
          const heads = [
            ...inside.map((end) => ({ source, end })),
            ...sources.flatMap((each) => matchesIn(each, outside).map(({ end }) => ({ source: each, end }))),
          ];
          const edits = heads.flatMap(({ source, end }) => {
            const close = matchingBracket({ source, offset: end - 1 });
            return close === undefined || /^\s*const\b/.test(codeOf(source).slice(close + 1))
              ? []
              : insert(source, close + 1, " const");
          });
          return edits.length === heads.length && edits.length > 0
            ? fix("since C++17, a container's comparison must be const", edits)
            : [];
        });
    },
  },
];
