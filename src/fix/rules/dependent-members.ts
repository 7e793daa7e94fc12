// A template that uses a member of its dependent base by its bare name, as compilers once allowed.
import { fix, type FixRule, type Project } from "../fix-rule.js";
import { cppSources } from "../ports/error-wording.js";
import { matchesIn, statementAround, type Match } from "../text/cpp-code.js";
import { classesIn, functionAround, membersOf } from "../text/cpp-scopes.js";
import { insert, type Spot } from "../text/source.js";

const WORDINGS = [
  "there are no arguments to '(\\w+)' that depend on a template parameter",
  "'(\\w+)' was not declared in this scope",
  "use of undeclared identifier '(\\w+)'",
  "explicit qualification required to use member '(\\w+)'",
];

/** Where a name stands unqualified. */
export function bareName(name: string): RegExp {
  return new RegExp(`(?<!(?:\\.|->|::)\\s*)\\b${name}\\b`);
}

/** Whether the function at a spot inherits a name from a template. */
export function inherits(spot: Spot, name: string, project: Project): boolean {
  const { owner, lead = "" } = functionAround(spot) ?? {};
  if (owner === undefined || /\b(?:static|friend)\b/.test(lead)) return false;
  const classes = [...new Set([spot.source, ...cppSources(project)])].flatMap(classesIn);
  const named = (wanted: string): typeof classes => classes.filter((each) => each.name === wanted.replace("<>", ""));
  const bases = new Set(named(owner).flatMap((each) => each.bases.filter((base) => base.endsWith("<>"))));
  for (const base of bases) for (const next of named(base).flatMap((each) => each.bases)) bases.add(next);
  const declaration = new RegExp(`[\\w>*&,]\\s*\\b${name}\\s*[(;,[=]`);
  const withoutParameters = (code: string): string => code.replace(/\([^()]*\)/g, "()");
  return [...bases].flatMap(named).some((body) => declaration.test(withoutParameters(membersOf(body))));
}

export const thisReason = (name: string): string => `${name} is a member of a dependent base, and needs this->`;

export const dependentMemberRule: FixRule = {
  name: "dependent-member",
  pattern: new RegExp(`^(?:${WORDINGS.join("|")})`),
  mend({ at, text, message }, project, match) {
    const name = match.slice(1).find(Boolean) ?? "";
    if (at === undefined) return [];
    const { source } = at;
    const distance = ({ start }: Match): number => Math.abs(start - at.offset);
    const [use] = matchesIn(source, bareName(name), statementAround(at)).sort((a, b) => distance(a) - distance(b));
    const advised = new RegExp(`^use '(this->|.+::)${name}' instead`, "m").exec(text)?.[1];
    const isCertain = advised !== undefined || message.startsWith("explicit qualification");
    if (use === undefined || !(isCertain || inherits(at, name, project))) return [];
    // A static function has no `this`.
    const owner = advised?.endsWith("::") ? functionAround(at)?.owner : undefined;
    return [fix(thisReason(name), insert(source, use.start, owner === undefined ? "this->" : `${owner}::`))];
  },
};
