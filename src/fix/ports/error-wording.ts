// How GCC and Clang say that a name is missing, and the rules that only rename it or explain it.
import { fix, review, type BuildError, type Finding, type FixRule, type Project } from "../fix-rule.js";
import { matchesIn } from "../text/cpp-code.js";
import { addInclude, includesOf } from "../text/include-lines.js";
import { replace, type Source } from "../text/source.js";
import { codeIn, nameIn, qualified, startOf, statementAt, type Piece } from "./expressions.js";

/** A name that the compiler does not know, and the class or namespace in which it looked. */
export interface Missing {
  readonly name: string;
  readonly owner: string;
  readonly piece: Piece;
}

const wordings = (name: string): string[] => [
  `^(?<owner>'.*'\\}?) has no member named '(?<name>${name})'`,
  `^'(?<name>${name})' (?:is not a member of|in namespace) (?<owner>'[^']*'(?: \\{aka '[^']*')?)`,
  `^no (?:member|type|template) named '(?<name>${name})' in (?:namespace )?(?<owner>'[^']*')`,
  `^'(?<owner>(?:\\w*::)*)(?<name>${name})' (?:was not declared|has not been declared|does not name a type)`,
  `^(?:use of undeclared identifier|unknown type name|no template named) '(?<name>${name})'`,
];

/** A rule for the names that match `names`, a pattern without named groups. */
export function missingName(
  rule: string,
  names: string,
  mend: (missing: Missing, project: Project, error: BuildError) => readonly Finding[],
): FixRule {
  const forms = wordings(names).map((form) => new RegExp(form));
  return {
    name: rule,
    pattern: new RegExp(forms.map(({ source }) => source.replace(/\?<\w+>/g, "?:")).join("|")),
    mend(error, project) {
      const { name = "", owner = "" } = forms.map((form) => form.exec(error.message)?.groups).find(Boolean) ?? {};
      const piece = nameIn(error, name);
      return piece ? mend({ name, owner, piece }, project, error) : [];
    },
  };
}

/** For old spellings that do not parse today, so that the error names nothing. All in the file change together. */
export function unparsed(rule: string, reason: string, old: RegExp, today: string): FixRule {
  return {
    name: rule,
    pattern:
      /^(?:expected|no template named)|does not name a|unresolved overloaded function|does not refer to a template/,
    mend({ spots }) {
      const at = spots.find((spot) => old.test(codeIn(statementAt(spot))));
      const edits = at ? matchesIn(at.source, old).map((found) => replace(at.source, found, today)) : [];
      return edits.length > 0 ? [fix(reason, edits)] : [];
    },
  };
}

/** Whether a name was looked up in a library's namespace, or bare where the package opens that namespace. */
export function isFrom(namespace: string, { owner }: Missing, project: Project): boolean {
  if (owner !== "") return new RegExp(`\\b${namespace}\\b`).test(owner);
  const opens = new RegExp(`using\\s+namespace\\s+(?:\\w+::)*${namespace}\\b`);
  return cppSources(project).some(({ text }) => opens.test(text));
}

export function cppSources(project: Project): Source[] {
  const files = project.files().filter((file) => /\.(?:[chti](?:pp|xx|\+\+)|cc?|hh?|inl|[CH])$/.test(file));
  return files.flatMap((file) => project.read(file) ?? []);
}

export interface Renaming {
  readonly rule: string;
  readonly reason: string;
  /** A pattern for the class or namespace that had the names. */
  readonly owner: string;
  /** A new name with `::` replaces the old one's namespace too. */
  readonly names: Readonly<Record<string, string>>;
  readonly header?: string;
}

export function renamed({ rule, reason, owner, names, header }: Renaming): FixRule {
  return missingName(rule, Object.keys(names).join("|"), (missing, project) => {
    const { name, piece } = missing;
    const today = names[name];
    if (today === undefined || !isFrom(owner, missing, project)) return [];
    const edit = replace(piece.source, today.includes("::") ? qualified(piece) : piece, today);
    return [fix(reason, edit, header ? addInclude(piece.source, header, piece.start) : [])];
  });
}

/** For names whose successor cannot be chosen without knowing what the program means. */
export function retired(rule: string, owner: string, names: string, advice: string): FixRule {
  return missingName(rule, names, (missing, project) =>
    isFrom(owner, missing, project) ? [review(`${missing.name} is gone: ${advice}`, startOf(missing.piece))] : [],
  );
}

/** Each header has its successor, or advice, which is told from a header by its spaces. */
export function movedHeaders(rule: string, headers: Readonly<Record<string, string>>): FixRule {
  const names = Object.keys(headers).join("|").replaceAll(".", "\\.");
  return {
    name: rule,
    pattern: new RegExp(`^'?(${names})(?:: No such file|' file not found)`),
    mend(_, project, [, old = ""]) {
      const today = headers[old] ?? "";
      // A compiler stops at the first missing header, so each use would otherwise take a build of its own.
      return cppSources(project).flatMap((source) =>
        includesOf(source)
          .filter(({ header }) => header === old)
          .flatMap((line): Finding[] => {
            if (today.includes(" ")) return [review(`<${old}> is gone: ${today}`, { source, offset: line.start })];
            const name = { start: line.start + 1, end: line.end - 1 };
            return project.hasHeader(today) ? [fix(`<${old}> is now <${today}>`, replace(source, name, today))] : [];
          }),
      );
    },
  };
}
