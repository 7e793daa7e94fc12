// PCL 1.7 parted from ROS: a cloud has a header of its own, whose stamp counts microseconds.
import { parse } from "node:path";
import { fix, review, type Finding, type FixRule } from "../fix-rule.js";
import { matchesIn } from "../text/cpp-code.js";
import { addInclude } from "../text/include-lines.js";
import { replace, textOf, type Edit, type Source } from "../text/source.js";
import { conversion, isType, operandsOf } from "./mismatches.js";
import { cppSources, isFrom, missingName, movedHeaders, renamed } from "./error-wording.js";
import { codeAfter, codeIn, expressionFrom, leadOf, operandBefore, startOf, type Piece } from "./expressions.js";
import { statementAt, wrap } from "./expressions.js";

const CONVERSIONS = "pcl_conversions/pcl_conversions.h";
const OWN_HEADER = "since PCL 1.7, a cloud's header is not a ROS header";
const OWN_STAMP = "since PCL 1.7, a cloud's stamp is a count of microseconds";
const PCL_HEADER = /^pcl::PCLHeader$/;
const ROS_HEADER = /^std_msgs::Header(?:_<.*>)?$/;
const COUNT = /^(?:std::)?uint64_t$|^long unsigned int$|^unsigned long$/;
const TIME = /^ros::(?:Time|Duration)$/;

const converted = (value: Piece, way: "toPCL" | "fromPCL"): Edit[] => [
  ...wrap(value, `pcl_conversions::${way}(`),
  ...addInclude(value.source, CONVERSIONS, value.start),
];

/** Uses of a cloud's stamp that still compile, with another value than they had. */
function silentUses(stamp: Piece): Finding[] {
  const { source } = stamp;
  const name = codeIn(stamp).replace(/\s+/g, "").replace(/\W/g, "\\$&");
  const uses = new RegExp(`(?<=<<\\s*|\\bTime\\s*\\w*\\s*\\(\\s*)${name}(?!\\s*[.\\w])`);
  return matchesIn(source, uses).map(({ start }) =>
    review("this stamp is now in microseconds: pcl_conversions::fromPCL() gives the time", { source, offset: start }),
  );
}

/** A count that is made of stamps becomes a time, or a difference of times, if each stamp does. */
function asTimes(count: Piece): Finding[] {
  const { source } = count;
  const stamps = matchesIn(source, /\bheader\s*\.\s*stamp\b(?!\s*\.)/, count).flatMap(
    ({ end }) => operandBefore({ source, offset: end }) ?? [],
  );
  const rest = stamps.reduce((code, stamp) => code.replace(codeIn(stamp), ""), codeIn(count));
  if (stamps.length === 0 || /[^-()\s]/.test(rest)) return [];
  return [fix(OWN_STAMP, ...stamps.map((stamp) => converted(stamp, "fromPCL"))), ...stamps.flatMap(silentUses)];
}

function stampMember(object: Piece): Finding[] {
  const use = codeAfter(object);
  // On a converted copy, a change would be lost without a word.
  if (/^\s*\.\s*(?:from\w+|n?sec\s*(?:[-+*/]?=(?!=)|\+\+|--))/.test(use)) {
    const advice = `${OWN_STAMP}: set a ros::Time, and assign pcl_conversions::toPCL() of it`;
    return /\bstamp$/.test(codeIn(object)) ? [review(advice, startOf(object))] : [];
  }
  return asTimes(object);
}

/** A source and its header have one name. */
const isSamePart = (a: Source, b: Source): boolean => parse(a.file).name === parse(b.file).name;

export const pclRules: readonly FixRule[] = [
  conversion("pcl-header", ROS_HEADER, PCL_HEADER, ({ value }) => [fix(OWN_HEADER, converted(value, "toPCL"))]),
  conversion("pcl-header", PCL_HEADER, ROS_HEADER, ({ value, to }) =>
    /^'(?!const).*&'/.test(to) && !/=\s*$/.test(leadOf(value))
      ? [review(`${OWN_HEADER}, and this function may change it: convert it there and back`, startOf(value))]
      : [fix(OWN_HEADER, converted(value, "fromPCL"))],
  ),
  conversion("pcl-stamp", /^ros::Time$/, COUNT, ({ value }) => {
    const sign = /(?<=\bheader\s*\.\s*stamp\s*)=\s*$/.exec(leadOf(value))?.[0];
    const stamp = sign && operandBefore({ source: value.source, offset: value.start - sign.length });
    return stamp ? [fix(OWN_STAMP, converted(value, "toPCL")), ...silentUses(stamp)] : [];
  }),
  {
    name: "pcl-stamp",
    pattern: /^(?:no match for 'operator|invalid operands)(?=.*(?:uint64_t|unsigned)).*ros::(?:Time|Duration)'/,
    mend(error) {
      const { at } = error;
      const sign = at && /^[-+](?==)/.exec(at.source.text.slice(at.offset))?.[0];
      if (!at || !sign)
        return operandsOf(error).flatMap(({ type, value }) => (isType(type, COUNT) ? asTimes(value) : []));
      const { source } = at;
      const [stamp, step] = [operandBefore(at), expressionFrom({ source, offset: at.offset + 2 })];
      if (!stamp || !step || !/^[^()]*\bheader\s*\.\s*stamp$/.test(codeIn(stamp))) return [];
      const sum = `= pcl_conversions::toPCL(pcl_conversions::fromPCL(${textOf(source, stamp)}) ${sign} (${textOf(source, step)}))`;
      return [
        fix(
          OWN_STAMP,
          replace(source, { start: at.offset, end: step.end }, sum),
          addInclude(source, CONVERSIONS, at.offset),
        ),
      ];
    },
  },
  conversion("pcl-stamp", COUNT, TIME, ({ value }) => asTimes(value)),
  {
    name: "pcl-stamp",
    pattern: /^(?:request for member .* non-class type|member reference base type) '.*(?:uint64_t|unsigned)/,
    mend({ at }) {
      if (at === undefined) return [];
      // GCC points at the member, and Clang at the dot.
      const dot = /\.\s*$/.exec(at.source.text.slice(0, at.offset))?.[0].length ?? 0;
      const object = operandBefore({ source: at.source, offset: at.offset - dot });
      return object ? stampMember(object) : [];
    },
  },
  missingName("pcl-names", "(?:to|from)ROSMsg|concatenatePointCloud|getFieldIndex", (missing, project) => {
    const { source, start } = missing.piece;
    const edits = isFrom("pcl", missing, project) ? addInclude(source, CONVERSIONS, start) : [];
    return edits.length > 0 ? [fix("what PCL knew of ROS has moved to pcl_conversions", edits)] : [];
  }),
  missingName("pcl-names", "pcl_is(?:finite|nan|inf)", ({ name, piece }) => {
    const { source } = piece;
    const edits = matchesIn(source, new RegExp(`\\b${name}\\b`)).map((each) =>
      replace(source, each, `std::${name.slice(4)}`),
    );
    return [fix("PCL has left this macro to <cmath>", edits, addInclude(source, "cmath", piece.start))];
  }),
  renamed({
    rule: "pcl-names",
    reason: "PCL has left this type to <cstdint>",
    owner: "pcl",
    names: Object.fromEntries(
      [8, 16, 32, 64].flatMap((bits) => [`int${bits}_t`, `uint${bits}_t`]).map((name) => [name, `std::${name}`]),
    ),
  }),
  {
    name: "pcl-search",
    pattern: /^(?=[^]*\bpcl::KdTree(?:FLANN)?<)(?=[^]*(?:search::Search|KdTreePtr|SearcherPtr|search::KdTree))/,
    mend({ spots }, project) {
      if (!spots.some((at) => /\bsetSearchMethod\b/.test(codeIn(statementAt(at))))) return [];
      // A tree is declared, made and used in different files, and the new class has the old one's searches.
      const sources = cppSources(project).filter((each) => spots.some(({ source }) => isSamePart(source, each)));
      const edits = sources.flatMap((source) => {
        const trees = matchesIn(source, /(?<=\bpcl\s*::\s*)KdTree(?:FLANN)?(?=\s*<)/);
        const include = trees[0] ? addInclude(source, "pcl/search/kdtree.h", trees[0].start) : [];
        return [...trees.map((tree) => replace(source, tree, "search::KdTree")), ...include];
      });
      return edits.length > 0 ? [fix("PCL's algorithms now search with the trees of pcl::search", edits)] : [];
    },
  },
  {
    name: "pcl-messages",
    pattern: /\bpcl::\w+<sensor_msgs::PointCloud2|PointT = sensor_msgs::PointCloud2/,
    mend({ spots }) {
      const advice =
        "since PCL 1.7, filters take a pcl::PCLPointCloud2, not a message: convert it with pcl_conversions::toPCL()";
      return [...new Set(spots.map(({ source }) => source))].flatMap((source) =>
        matchesIn(source, /\bpcl\s*::\s*\w+\s*<\s*sensor_msgs\s*::\s*PointCloud2\b/).map(({ start }) =>
          review(advice, { source, offset: start }),
        ),
      );
    },
  },
  movedHeaders("pcl-names", {
    "pcl/ros/conversions.h": CONVERSIONS,
    "pcl/ros/register_point_struct.h": "pcl/register_point_struct.h",
    "pcl/win32_macros.h": "pcl/pcl_macros.h",
    "pcl/common/transform.h": "pcl/common/transforms.h",
    "pcl/kdtree/organized_data.h": "use pcl::search::OrganizedNeighbor from <pcl/search/organized.h>",
  }),
];
