// Names and macros that libraries have changed, and that a remedy can only imitate.
import { dependencyOrder } from "../../workspace/dependency-graph.js";
import { fix, type FixRule, type Project } from "../fix-rule.js";
import { codeOf, matchesIn, statementAround, type Match } from "../text/cpp-code.js";
import { argumentsAfter } from "../text/cpp-scopes.js";
import { addInclude } from "../text/include-lines.js";
import { lineAround, replace, type Source } from "../text/source.js";
import { bareName } from "./at-caret.js";

interface Renaming {
  readonly name: string;
  readonly reason: string;
  /** For the name that the compiler does not know. */
  readonly unknown: string;
  readonly old: RegExp;
  /** Nothing where the name is another's. */
  readonly today: (use: Match, source: Source) => string | undefined;
  readonly header?: string;
  readonly applies?: (project: Project) => boolean;
}

/** A compiler reports an unknown name once in a function, so all its uses in the file change together. */
function renaming({ name, reason, unknown, old, today, header, applies }: Renaming): FixRule {
  return {
    name,
    pattern: new RegExp(
      `^(?=.*(?:declared|not a member|does not name|named|unknown type)).*?'(?:[\\w:]*::)?(?:${unknown})'`,
    ),
    mend({ spots }, project) {
      const at = spots.find((spot) => matchesIn(spot.source, old, lineAround(spot)).length > 0);
      if (at === undefined || applies?.(project) === false) return [];
      const { source } = at;
      const uses = matchesIn(source, old);
      const edits = uses.flatMap((use) => {
        const text = today(use, source);
        return text === undefined ? [] : replace(source, use, text);
      });
      if (edits.length === 0) return [];
      return [fix(reason, edits, header === undefined ? [] : addInclude(source, header, uses[0]?.start))];
    },
  };
}

function usesTfWithoutBullet({ workspace, pkg }: Project): boolean {
  const names = dependencyOrder(workspace, [pkg]).map(({ name }) => name);
  return names.includes("tf") && !names.includes("bullet");
}

const BIND = /\b(?:(?<library>\w+)\s*::\s*)?bind\s*(?:<[^()]*>\s*)?\(/;
const BULLET_NAMES = "Scalar|Vector3|Quaternion|Matrix3x3|Transform";
const OLD_PLUGIN_MACRO = /\bPLUGINLIB_(?:DECLARE|REGISTER)_CLASS\s*\(/;

export const renamingRules: readonly FixRule[] = [
  renaming({
    name: "bind-placeholders",
    reason: "boost::bind's _1 is no longer global",
    unknown: "_\\d",
    old: bareName("(?<name>_[1-9])"),
    today({ start, groups }, source) {
      // Boost's Lambda, Phoenix, Spirit and MPL have placeholders of the same names.
      const hasOthers = /\busing\b[^;]*\b(?:lambda|phoenix|spirit|qi|mpl)\b/.test(codeOf(source));
      const call = matchesIn(source, BIND, statementAround({ source, offset: start })).findLast((each) =>
        argumentsAfter(source, each).some((argument) => argument.start <= start && start < argument.end),
      );
      const library = call?.groups.library ?? (hasOthers ? undefined : "boost");
      return call && /^(?:boost|std)$/.test(library ?? "") ? `${library}::placeholders::${groups.name}` : undefined;
    },
  }),
  renaming({
    name: "boost-pointer-cast",
    reason: "Boost has renamed its pointer casts",
    unknown: "shared_(?:dynamic|static)_cast",
    old: /\bshared_(?<kind>dynamic|static)_cast\b/,
    today: ({ groups }) => `${groups.kind}_pointer_cast`,
  }),
  renaming({
    name: "boost-signals",
    reason: "Boost.Signals is gone, and Signals2 has the same interface",
    unknown: "signals?",
    old: /(?:\bboost::|(?<![\w:.>])(?=signal\s*<[^;<]*\(|signals::))(?<name>signals?)\b/,
    today({ start, end, groups }, source) {
      const isBoosts = /^boost/.test(source.text.slice(start, end)) || /<boost\/signal/.test(codeOf(source));
      return isBoosts ? `boost::signals2${groups.name === "signal" ? "::signal" : ""}` : undefined;
    },
    header: "boost/signals2.hpp",
  }),
  renaming({
    name: "roslib-header",
    reason: "the Header message has moved to std_msgs",
    unknown: "roslib|Header(?:ConstPtr|Ptr)?",
    old: /\broslib(?=::Header(?:ConstPtr|Ptr)?\b)/,
    today: () => "std_msgs",
  }),
  renaming({
    name: "tf-bullet-names",
    reason: "tf no longer uses Bullet's types, but copies of its own",
    unknown: `bt(?:${BULLET_NAMES})`,
    old: new RegExp(`\\bbt(?<name>${BULLET_NAMES})\\b(?!\\.h)`),
    today: ({ groups }) => (groups.name === "Scalar" ? "tfScalar" : `tf::${groups.name}`),
    header: "tf/LinearMath/Transform.h",
    applies: usesTfWithoutBullet,
  }),
  {
    name: "pluginlib-macro",
    // An unknown macro outside a function is read as a declaration, which can fail in many ways.
    pattern: /^(?:expected|unknown type name|C\+\+ requires a type|a type specifier|'\w+' has not been declared)/,
    mend({ at }) {
      if (at === undefined) return [];
      const { source, offset } = at;
      const uses = matchesIn(source, OLD_PLUGIN_MACRO).map((use) => ({ use, args: argumentsAfter(source, use) }));
      if (!uses.some(({ use, args }) => use.start <= offset && offset <= (args.at(-1)?.end ?? 0) + 1)) return [];
      return uses.flatMap(({ use, args }) => {
        const type = args.length > 2 ? args.at(-2) : undefined;
        const reason = "pluginlib's old macros are gone, and a plug-in's name now comes from its XML alone";
        return type
          ? fix(reason, replace(source, { start: use.start, end: type.start }, "PLUGINLIB_EXPORT_CLASS("))
          : [];
      });
    },
  },
];
