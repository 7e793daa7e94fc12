// Names that the standard library has gained or lost, in code that uses them bare.
import { headerDeclaring } from "../../remedies/declarations.js";
import { fix, review, type Fix, type FixRule, type Project } from "../fix-rule.js";
import { cppSources } from "../ports/error-wording.js";
import { blockAround, codeOf, matchesIn, statementAround } from "../text/cpp-code.js";
import { addInclude } from "../text/include-lines.js";
import { insert, type Spot } from "../text/source.js";
import { atCaret, bareName, nearest } from "./at-caret.js";

/** None of these was in std before C++11, so code that was written then meant the other candidate. */
const NEW_IN_STD =
  "any apply array begin beta bind byte chrono clamp condition_variable cref data dynamic_pointer_cast empty " +
  "enable_if enable_shared_from_this end filesystem function future gcd hash lcm lock lock_guard make_shared " +
  "make_tuple make_unique move mutex next optional placeholders prev rank ratio recursive_mutex ref regex sample " +
  "shared_ptr size static_pointer_cast this_thread thread tie to_string tuple unique_lock unordered_map " +
  "unordered_set variant weak_ptr";

/** The scope of each candidate that the notes name, as `boost::` or, for a global one, `::`. */
function scopesOf(name: string, text: string): Set<string> {
  const declared = new RegExp(`(?<![\\w:<.>])((?:\\w+::)*)${name}(?=$|[(\\[]| ?=| \\{)`);
  const candidates = text.split("\n").flatMap((note) => /^(?:candidate.*?| +)'(.*)'/.exec(note)?.[1] ?? []);
  return new Set(candidates.map((each) => declared.exec(each.replace(/ \[with .*/, ""))?.[1] || "::"));
}

/** The scope of the one type of this name that the code sees beside std's. */
function typeBesideStd(name: string, project: Project): string | undefined {
  const sources = cppSources(project);
  const opens = (namespace: string): boolean =>
    sources.some((source) => new RegExp(`\\busing\\s+namespace\\s+${namespace}\\s*;`).test(codeOf(source)));
  const definition = new RegExp(`\\btypedef\\b[^;{]*\\b${name}\\s*;|\\b(?:class|struct|enum)\\s+${name}\\s*[:{]`);
  const own = sources.flatMap((source) =>
    matchesIn(source, definition).map(({ start }) => ({ source, offset: start })),
  );
  const isBoosts = opens("boost") && headerDeclaring(`boost::${name}`, project.hasHeader) !== undefined;
  if (!opens("std")) return undefined;
  if (own.length === 0) return isBoosts ? "boost::" : undefined;
  return !isBoosts && own.every((spot) => blockAround(spot) === undefined) ? "::" : undefined;
}

function qualifying({ source, offset }: Spot, name: string, scope: string): Fix {
  // Before C++11, `<:` is a token of its own.
  const gap = scope === "::" && /[<:]/.test(source.text[offset - 1] ?? "") ? " " : "";
  return fix(`std now has a ${name} too: this one is ${scope}${name}`, insert(source, offset, gap + scope));
}

export const nameClashRules: readonly FixRule[] = [
  {
    name: "std-name-clash",
    pattern: new RegExp(
      `^(?:reference to|call of overloaded|call to) '(${NEW_IN_STD.replaceAll(" ", "|")})\\b.*' is ambiguous`,
    ),
    mend({ at, text }, _, [, name = ""]) {
      const use = at && nearest(at, bareName(name));
      const scopes = [...scopesOf(name, text)];
      const [other, ...more] = scopes.filter((scope) => !scope.startsWith("std::"));
      if (at === undefined || use === undefined) return [];
      if (other === undefined || more.length > 0 || scopes.length < 2) {
        return [review(`${name} is ambiguous, now that std has one too: qualify it`, at)];
      }
      return [qualifying({ ...at, offset: use.start }, name, other)];
    },
  },
  {
    name: "std-name-clash",
    // Of an ambiguous name among a template's arguments, GCC says no more than this.
    pattern: /^template argument \d+ is invalid/,
    mend({ at }, project) {
      const names = bareName(`(?<name>${NEW_IN_STD.replaceAll(" ", "|")})(?=\\s*(?:const\\b\\s*)?[<>,*&])`);
      const uses = at ? matchesIn(at.source, names, { start: statementAround(at).start, end: at.offset + 1 }) : [];
      return uses.flatMap(({ start, groups: { name = "" } }) => {
        const scope = typeBesideStd(name, project);
        return at && scope ? qualifying({ ...at, offset: start }, name, scope) : [];
      });
    },
  },
  atCaret(
    "std-isnan",
    /^(?:'(isnan|isinf|isfinite|signbit)' was not declared|use of undeclared identifier '(isnan|isinf|isfinite|signbit)')/,
    "since C++11, <cmath> has isnan and its kind only in std",
    (at, [, gcc, clang]) => {
      const use = nearest(at, bareName(`${gcc ?? clang}(?=\\s*\\()`));
      return use ? [insert(at.source, use.start, "std::"), ...addInclude(at.source, "cmath", use.start)] : [];
    },
  ),
  {
    name: "unsigned-abs",
    pattern: /^(?:call of overloaded 'abs\(.*\)'|call to 'abs') is ambiguous/,
    // C's abs made an int of it, and GCC's std::abs a double. They differ where a subtraction has wrapped.
    mend: ({ at }) => (at ? [review("abs takes no unsigned value now: cast it to int, or drop the abs", at)] : []),
  },
];
