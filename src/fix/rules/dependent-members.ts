// A template that uses a member of its dependent base by its bare name, as compilers once allowed.
import { fix, type FixRule, type Project } from "../fix-rule.js";
import { cppSources } from "../ports/error-wording.js";
import { bracketsAt } from "../ports/expressions.js";
import { classesIn, functionAround, membersOf } from "../text/cpp-scopes.js";
import { insert, textOf, type Spot } from "../text/source.js";
import { bareName, nearest } from "./at-caret.js";

const WORDINGS = [
  "there are no arguments to '(\\w+)' that depend on a template parameter",
  "'(\\w+)' was not declared in this scope",
  "use of undeclared identifier '(\\w+)'",
  "explicit qualification required to use member '(\\w+)'",
];

/** Where the name ends in each declaration that the function at a spot inherits from a template. */
function inherited(spot: Spot, name: string, project: Project): Spot[] {
  const { owner } = functionAround(spot) ?? {};
  if (owner === undefined) return [];
  const classes = [...new Set([spot.source, ...cppSources(project)])].flatMap(classesIn);
  const named = (wanted: string): typeof classes => classes.filter((each) => each.name === wanted.replace("<>", ""));
  const bases = new Set(named(owner).flatMap((each) => each.bases.filter((base) => base.endsWith("<>"))));
  for (const base of bases) for (const next of named(base).flatMap((each) => each.bases)) bases.add(next);
  const declaration = new RegExp(`[\\w>*&,]\\s*\\b${name}(?=\\s*[(;,[=])`, "g");
  return [...bases].flatMap(named).flatMap((body) => {
    const members = membersOf(body).replace(/(?<=\()[^()]*(?=\))/g, (parameters) => " ".repeat(parameters.length));
    return [...members.matchAll(declaration)].map((found) => ({
      source: body.source,
      offset: body.start + 1 + found.index + found[0].length,
    }));
  });
}

/** A member `close()` is not what `close(fd)` called: that was the C library's, whose header came with another. */
function fits(declaration: Spot, use: Spot): boolean {
  const [parameters, given] = [bracketsAt(declaration)?.args, bracketsAt(use)?.args.length];
  if (parameters === undefined || given === undefined) return true;
  const texts = parameters.map((each) => textOf(each.source, each)).filter((text) => text !== "void");
  const least = texts.filter((text) => !/=|\.\.\./.test(text)).length;
  return least <= given && (given <= texts.length || texts.some((text) => text.includes("...")));
}

export const dependentMemberRule: FixRule = {
  name: "dependent-member",
  pattern: new RegExp(`^(?:${WORDINGS.join("|")})`),
  mend({ at, text, message }, project, match) {
    const name = match.slice(1).find(Boolean) ?? "";
    const use = at && nearest(at, bareName(name));
    if (at === undefined || use === undefined) return [];
    const { source } = at;
    const advised = new RegExp(`^use '(this->|.+::)${name}' instead`, "m").exec(text)?.[1];
    const isCertain = advised !== undefined || message.startsWith("explicit qualification");
    const declarations = inherited(at, name, project);
    const isMember =
      declarations.length === 0 ? isCertain : declarations.some((each) => fits(each, { source, offset: use.end }));
    const { lead = "", owner } = functionAround(at) ?? {};
    if (!isMember || /\bfriend\b/.test(lead)) return [];
    // A static function has no `this`.
    const isStatic = advised?.endsWith("::") || /\bstatic\b/.test(lead);
    const scope = isStatic && owner !== undefined ? `${owner}::` : "this->";
    return [fix(`${name} is a member of a dependent base, and needs ${scope}`, insert(source, use.start, scope))];
  },
};
