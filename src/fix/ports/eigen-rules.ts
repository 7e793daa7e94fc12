import { fix, review, type FixRule } from "../fix-rule.js";
import { matchesIn } from "../text/cpp-code.js";
import { replace, type Edit, type Source, type Span } from "../text/source.js";
import { cppSources, missingName, renamed, retired, unparsed } from "./error-wording.js";
import { callAt, codeIn, startOf, statementAt, wrap } from "./expressions.js";

const STORAGE_INDEX = "since Eigen 3.3, a sparse matrix stores its indices as StorageIndex, not Index";
const PERMUTATION_INDEX =
  /(?<=\b(?:PermutationMatrix|Transpositions|(?:AMD|COLAMD|Natural)Ordering)\s*<[^;{}()]*\w[\s>]*::\s*)Index(?=\s*>)/;

const storageIndices = (source: Source, pattern: RegExp, within?: Span): Edit[] =>
  matchesIn(source, pattern, within).map((found) => replace(source, found, "StorageIndex"));

/** Eigen 3.4 has an `end` that takes nothing, and 3.3 has none. */
const END_WITH_A_SIZE = new RegExp(
  [
    /^no matching (?:function for call to 'Eigen::.*::end\(\w|member function for call to 'end'[^]*requires 0 arg)/,
    /^'.*Eigen::.* has no member named 'end'|^no member named 'end' in 'Eigen::/,
  ]
    .map(({ source }) => source)
    .join("|"),
);

const MATHS = "abs sqrt exp log sin cos tan asin acos atan2 pow".split(" ");

export const eigenRules: readonly FixRule[] = [
  {
    // The error lies deep in Eigen, and the typedef that causes it is on none of the lines that led there.
    name: "eigen-index",
    pattern: /YOU_MIXED_DIFFERENT_NUMERIC_TYPES|Eigen::(?:PermutationMatrix|Transpositions)<[^>]*, long/,
    mend({ spots, text }, project) {
      const within = (sources: Source[]): Edit[] => sources.flatMap((each) => storageIndices(each, PERMUTATION_INDEX));
      const near = within([...new Set(spots.map(({ source }) => source))]);
      const mayBeFar = /\blong\b/.test(text);
      const edits = near.length === 0 && mayBeFar ? within(cppSources(project)) : near;
      return edits.length > 0 ? [fix(STORAGE_INDEX, edits)] : [];
    },
  },
  {
    name: "eigen-index",
    pattern: /^(?=.*\bStorageIndex ?\*')(?=.*::Index ?\*')/,
    mend({ at }) {
      if (at === undefined) return [];
      const { source } = at;
      const statement = statementAt(at);
      const [, variable] = /^(\w+)\s*=/.exec(codeIn(statement)) ?? [];
      const edits = variable
        ? storageIndices(source, new RegExp(`(?<=::\\s*)Index(?=\\s*\\*\\s*${variable}\\b)`), {
            ...statement,
            start: 0,
          })
        : storageIndices(source, /(?<=::\s*)Index(?=\s*(?:const\s*)?\*)/, statement);
      return edits.length > 0 ? [fix(STORAGE_INDEX, edits.slice(-1))] : [review(STORAGE_INDEX, at)];
    },
  },
  {
    name: "eigen-size",
    pattern: /FLOATING_POINT_ARGUMENT_PASSED__INTEGER_WAS_EXPECTED/,
    mend({ spots: [spot] }) {
      const sizes = (spot && callAt(spot)?.args)?.filter((size) => !/^\d+$|^static_cast<int>/.test(codeIn(size))) ?? [];
      const edits = sizes.flatMap((size) => wrap(size, "static_cast<int>("));
      return edits.length > 0 ? [fix("Eigen no longer truncates a size that is no integer", edits)] : [];
    },
  },
  {
    name: "eigen-size",
    pattern: /Eigen::IndexedView<.*>, (?:(?:Eigen::internal::SingleRange, )?(?:double|float))[,>]/,
    mend: ({ spots }) =>
      spots.slice(0, 1).map((at) => review("Eigen 3.4 takes a floating-point index for a list: cast it to int", at)),
  },
  renamed({
    rule: "eigen-names",
    reason: "Eigen 3 has renamed this",
    owner: "Eigen",
    names: {
      start: "head",
      ...Object.fromEntries(["2f", "2d", "3f", "3d"].map((kind) => [`Transform${kind}`, `Affine${kind}`])),
      ...Object.fromEntries(["innerIndexPtr", "outerIndexPtr", "valuePtr"].map((name) => [`_${name}`, name])),
    },
  }),
  {
    name: "eigen-names",
    pattern: END_WITH_A_SIZE,
    mend({ at }) {
      const call = at && callAt(at);
      const [name] = call
        ? matchesIn(call.source, /\bend(?=\s*$)/, { ...statementAt(startOf(call)), end: call.start })
        : [];
      return call?.args.length && name ? [fix("Eigen 3 has renamed this", replace(call.source, name, "tail"))] : [];
    },
  },
  unparsed(
    "eigen-names",
    "Eigen 3 has renamed this",
    /(?<=(?:\.|->)\s*(?:template\s+)?)end(?=\s*<\s*\w+\s*>\s*\(\s*\))/,
    "tail",
  ),
  renamed({
    rule: "eigen-names",
    reason: "Eigen has left this function to <cmath>",
    owner: "Eigen",
    names: Object.fromEntries(MATHS.map((name) => [`ei_${name}`, `std::${name}`])),
    header: "cmath",
  }),
  renamed({
    rule: "eigen-names",
    reason: "Eigen has left this function to <cmath>",
    owner: "Eigen::internal",
    names: Object.fromEntries(MATHS.map((name) => [name, `std::${name}`])),
    header: "cmath",
  }),
  missingName("eigen-names", "USING_PART_OF_NAMESPACE_EIGEN", ({ piece }) => [
    fix("Eigen 3 has dropped this macro", replace(piece.source, piece, "using namespace Eigen;")),
  ]),
  retired("eigen-names", "Eigen", "cwise", "use array() on both operands, or cwiseProduct() and its kind"),
];
