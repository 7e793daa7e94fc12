import type { CommandOutput, Compile } from "../compilers/build-output.js";
import type { ToolMessage } from "../compilers/tool-message.js";
import { errorsOf, type CompileRule, type FailureFacts, type Rule } from "./failure-rule.js";
import { headerRules, MISSING_HEADER } from "./header-rules.js";
import { languageRules, newerStandardRule } from "./language-rules.js";
import { linkRemedies, wholeArchiveRule } from "./linker-rules.js";
import { policyRules } from "./policy-rules.js";
import { effectOf, type Cause, type Measure, type Remedy } from "./remedy.js";

const useMake: Measure = { kind: "use-make", problem: "Ninja cannot build this CMakeLists" };
const inOrder: Measure = { kind: "declared-order", problem: "a target needs an earlier one, and does not say so" };

/** The known kinds of decay. docs/remedies.md describes each. */
const compileRules: readonly CompileRule[] = [newerStandardRule, ...headerRules, ...languageRules];
const packageRules: readonly Rule[] = [
  wholeArchiveRule,
  ...policyRules,
  {
    patterns: [
      /ninja: error: .*(?:bad \$-escape|multiple rules generate|dependency cycle|lexing error|expected )/g,
      // A command gives ${CMAKE_MAKE_PROGRAM} a folder that has a Makefile.
      /ninja: error: loading 'build.ninja'/g,
      // A command begins with one of Make's own prefixes.
      /^\/bin\/sh: (?:line )?\d+: [-@]\S*: (?:command )?not found/gm,
      /Running\s+'[^']*ninja'[^]*?failed with/g,
    ],
    remedies: () => [useMake],
  },
  {
    // Make looks for a file only when its turn comes, by when a command may have written it.
    patterns: [/ninja: error: .*no known rule to make it/g],
    remedies: (_, { runsCommands }) => (runsCommands() ? [useMake] : []),
  },
  {
    patterns: [/: No such file or directory|' file not found|^\/bin\/sh: .*: not found/gm],
    remedies: (_, { hasCustomTarget, output }) => (hasCustomTarget && !output.includes("CMake Error") ? [inOrder] : []),
  },
  {
    patterns: [/(?:cannot find|unable to find library) -l(?<name>[\w.+-]+)/g],
    remedies: ({ name = "" }, { ownLibraries }) => (ownLibraries.includes(name) ? [inOrder] : []),
  },
  {
    // A package may ask quietly and then stop in words of its own, so any error of CMake's may come of this.
    patterns: [/^CMake Error[^]*/gm],
    remedies: (_, { newerVersions, output }) => {
      const errors = output.slice(output.indexOf("CMake Error")).toLowerCase();
      const lastFirst = newerVersions
        .filter(({ name }, at) => newerVersions.findIndex((each) => each.name === name) === at)
        .reverse();
      return [...lastFirst.filter(({ name }) => errors.includes(name.toLowerCase())), ...lastFirst].map(
        ({ name, wanted, found }) => ({
          kind: "newer-version",
          name,
          wanted,
          problem: `find_package asks for ${name} ${wanted}, and ${found} is installed`,
        }),
      );
    },
  },
];

const LONGEST_CAUSE = 300;
const MOST_NOTES = 12;

/** Tells remedies apart by what they do, and where. */
export function keyOf(remedy: Remedy): string {
  return [effectOf(remedy), remedy.target, remedy.source].join("\0");
}

/** Every remedy that one failed compile or link calls for. */
export async function remediesForCommand(command: CommandOutput, facts: FailureFacts): Promise<Remedy[]> {
  const { kind, compile } = command;
  if (compile === undefined) return kind === "link" ? merged(await linkRemedies(command, facts)) : [];
  const errors = errorsOf(command);
  const remedies = merged(errors.flatMap((error) => remediesForError(error, compile, facts)));
  // The compiler stopped at a missing header. What it has not read may forbid the remedies for what it has.
  const missing = errors.find(({ text }) => MISSING_HEADER.test(text));
  const forHeader = missing ? remediesForError(missing, compile, facts) : [];
  return missing ? [...remedies.filter((each) => each.kind === "standard" && !each.older), ...forHeader] : remedies;
}

/** Every remedy for the whole package that a failed step's output calls for. */
export function remediesForPackage(facts: FailureFacts): Remedy[] {
  const remedies = packageRules.flatMap(({ patterns, remedies }) =>
    patterns.flatMap((pattern) =>
      [...facts.output.matchAll(pattern)].flatMap(({ groups = {}, 0: text }) =>
        remedies(groups, facts).map((measure) => ({ ...measure, causes: [{ text: text.slice(0, LONGEST_CAUSE) }] })),
      ),
    ),
  );
  return merged(remedies);
}

/** An undeclared name brings errors after it that -fpermissive would answer, wrongly or for nothing. */
export function headersFirst(remedies: readonly Remedy[]): Remedy[] {
  const needsHeader = remedies.some(({ kind }) => kind === "include" || kind === "supply");
  return remedies.filter((remedy) => !(needsHeader && remedy.kind === "flag" && remedy.flag === "-fpermissive"));
}

function remediesForError(error: ToolMessage, compile: Compile, facts: FailureFacts): Remedy[] {
  const { target, source, object } = compile;
  for (const { patterns = [/^/], remedies } of compileRules) {
    const match = patterns.map((pattern) => pattern.exec(error.text)).find(Boolean);
    const found = match?.groups ?? {};
    const measures = match ? remedies(found, error, compile, facts) : [];
    if (measures.length === 0) continue;
    const { file, line, column } =
      error.expandedFrom.length > 0 && !facts.isOwn(error.file ?? "") ? (error.expandedFrom.at(-1) ?? error) : error;
    const name = found.scope ? `${found.scope}::${found.name}` : found.name;
    const cause: Cause = {
      ...{ file, line, column, name, option: error.option, text: error.text.slice(0, LONGEST_CAUSE) },
      notes: error.notes.slice(0, MOST_NOTES).map(({ file, line, column, text }) => ({ file, line, column, text })),
      instantiatedFrom: error.instantiatedFrom.slice(0, 1),
    };
    // The sources of a target must agree on their standard.
    return measures.map((measure) => ({
      ...measure,
      target,
      source: measure.kind === "standard" ? undefined : source,
      answers: object,
      causes: [cause],
    }));
  }
  return [];
}

/** One of each, with all of its causes. */
function merged(remedies: readonly Remedy[]): Remedy[] {
  const all = new Map<string, Remedy & { causes: Cause[] }>();
  for (const remedy of remedies) {
    const first = all.get(keyOf(remedy));
    if (first === undefined) all.set(keyOf(remedy), { ...remedy, causes: [...remedy.causes] });
    else first.causes.push(...remedy.causes);
  }
  return [...all.values()];
}
