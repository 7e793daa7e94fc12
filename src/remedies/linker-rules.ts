import { basename } from "node:path";
import type { CommandOutput, Compile } from "../compilers/build-output.js";
import type { LinkProblem } from "../compilers/tool-message.js";
import { libraryLinkedAs } from "../libraries/find-library.js";
import { errorsOf, isC, type FailureFacts, type Rule } from "./failure-rule.js";
import type { Remedy } from "./remedy.js";
import { SymbolSearch } from "./symbol-search.js";

/** What to link for a library that the linker cannot find: its successor, or nothing. Undefined if there is no remedy. */
export function replaceLibrary(
  name: string,
  hasLibrary: (name: string) => boolean,
): { successor?: string } | undefined {
  const plain = name.replace(/(-gcc\d+)?-mt$/, "");
  const pythons = Array.from({ length: 20 }, (_, minor) => `boost_python3${20 - minor}`);
  const successor = (/^boost_python\d*$/.test(plain) ? pythons : [plain]).find(hasLibrary);
  return successor !== undefined || libraryLinkedAs(plain)?.needlessFile ? { successor } : undefined;
}

/** For libraries that are gone, those that no longer come along with others, and C's common variables. */
export async function linkRemedies(link: CommandOutput, facts: FailureFacts): Promise<Remedy[]> {
  const target = facts.targetOf(link);
  if (target === undefined) return [];
  const errors = errorsOf(link);
  // gold goes on without a missing library, and so finds all of its symbols undefined.
  const missing = errors.filter((error) => error.link?.kind === "missing-library");
  const search = new SymbolSearch(link, facts);
  const remedies: Remedy[] = [];
  for (const { link: problem, file, line, text } of missing.length > 0 ? missing : errors) {
    if (problem === undefined) continue;
    const { kind, name } = problem;
    const tie = { target, answers: link.output, causes: [{ file, line, name, text }] };
    if (kind === "missing-library") {
      const replacement = replaceLibrary(name, facts.hasLibrary);
      const gone = `the library ${name} no longer exists`;
      if (replacement) remedies.push({ kind: "replace-library", name, ...replacement, problem: gone, ...tie });
    } else if (kind === "undefined") {
      const found = await search.libraryFor(problem);
      if (found) remedies.push({ kind: "link", ...found, ...tie });
    } else {
      const merged = { flag: "-fcommon", language: "C", problem: "C no longer merges variables of one name" } as const;
      for (const { source, target, object, cwd } of compilesOf(problem, facts).filter(isC)) {
        const { stdout } = await facts.ask(["nm", "--extern-only", object], cwd);
        if (stdout.includes(` B ${name}\n`)) remedies.push({ kind: "flag", ...merged, ...tie, source, target });
      }
    }
  }
  return remedies;
}

/** An archive knows a member only by its last name. */
function compilesOf({ files }: LinkProblem, { compiles }: FailureFacts): Compile[] {
  const ends = files.map(
    (file) => /\.a\((.+)\)$/.exec(file)?.[1] ?? /CMakeFiles\/.*/.exec(file)?.[0] ?? basename(file),
  );
  return compiles.filter(({ object }) => ends.some((end) => object.endsWith(`/${end}`)));
}

export const wholeArchiveRule: Rule = {
  patterns: [/multiple definition of|duplicate symbol|undefined (?:reference|symbol)|recompile with -fPI[CE]/g],
  remedies: (_, { output, wholeArchives }) =>
    wholeArchives
      .filter((archive) => output.includes(`/${archive}(`) || output.includes(`/${archive}\n`))
      .map((archive) => ({ kind: "used-members", archive, problem: `${archive} cannot be linked whole` })),
};
