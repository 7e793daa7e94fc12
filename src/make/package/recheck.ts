// Doing without a remedy costs two configures, and for a standard two compiles of a whole target. So after an edit the
// compiler is first asked about the one source: a remedy that it still calls for stays as it is.
import type { CommandOutput, Compile } from "../../compilers/build-output.js";
import { compilerMessages } from "../../compilers/compiler-output.js";
import { compilerAndFlags, type FailureFacts } from "../../remedies/failure-rule.js";
import { checkIncludes } from "../../remedies/forced-includes.js";
import type { Remedy } from "../../remedies/remedy.js";
import { headersFirst, keyOf, remediesForCommand } from "../../remedies/rules.js";
import { writeIfChanged } from "../../system/files.js";
import { sourceOptions, suppliedFiles } from "../steps/remedy-context.js";
import type { Task } from "../task.js";

/** The questions are asked one by one, and for more sources a round of the build is quicker. */
const MOST_SOURCES = 4;

/** Those remedies that these outputs still need, each mapped to itself with its present causes. */
export async function stillNeeded(
  task: Task,
  remedies: readonly Remedy[],
  outputs: ReadonlySet<string>,
  facts: FailureFacts,
): Promise<Map<Remedy, Remedy>> {
  const compiles = facts.compiles.filter(({ object }) => outputs.has(object));
  // A custom command may yet change a header that the source reads.
  const asksAll = compiles.length <= MOST_SOURCES && !facts.runsCommands();
  const needed = new Map<Remedy, Remedy>();
  for (const compile of compiles) {
    const own = remedies.filter(({ answers }) => answers === compile.object);
    const found = [
      ...(await standardsNeeded(compile, remedies, facts)),
      ...(asksAll ? await optionsNeeded(task, compile, remedies, facts) : []),
    ];
    for (const remedy of own) {
      const again = found.find((each) => keyOf(each) === keyOf(remedy));
      if (again !== undefined) needed.set(remedy, again);
    }
  }
  return needed;
}

/** Each is asked for under the standard that came before it. */
async function standardsNeeded(compile: Compile, remedies: readonly Remedy[], facts: FailureFacts): Promise<Remedy[]> {
  const standards = remedies
    .filter((each) => each.kind === "standard")
    .filter(({ target }) => target === compile.target);
  const options = standards.map(({ standard }) => `-std=${standard}`);
  const flags = compilerAndFlags(compile);
  const at = flags.lastIndexOf(options.at(-1) ?? "");
  const needed: Remedy[] = [];
  for (const remedy of at < 0 ? [] : standards.filter(({ answers }) => answers === compile.object)) {
    const before = options.slice(0, options.indexOf(`-std=${remedy.standard}`)).slice(-1);
    const wanted = await remediesForCommand(await parse(compile, flags.toSpliced(at, 1, ...before), facts), facts);
    needed.push(...wanted.filter((each) => keyOf(each) === keyOf(remedy)));
  }
  return needed;
}

/** Goes through the rounds of a clean build, for as long as they call for what the source has. */
async function optionsNeeded(
  { folder, session }: Task,
  compile: Compile,
  remedies: readonly Remedy[],
  facts: FailureFacts,
): Promise<Remedy[]> {
  const optionsOf = (some: readonly Remedy[]): string[] =>
    sourceOptions(some, folder.supplied, session.workspace.settings.cxxFlags);
  const held = remedies.filter(({ source, target }) => source === compile.source && target === compile.target);
  const [flags, options] = [compilerAndFlags(compile), optionsOf(held)];
  if (held.length === 0 || flags.slice(-options.length).join() !== options.join()) return [];

  const needed: Remedy[] = [];
  while (needed.length < held.length) {
    for (const [file, text] of suppliedFiles(needed, folder.supplied)) writeIfChanged(file, text);
    const command = await parse(compile, [...flags.slice(0, -options.length), ...optionsOf(needed)], facts);
    const wanted = (await remediesForCommand(command, facts)).filter(
      (remedy) => remedy.source !== undefined && !needed.some((each) => keyOf(each) === keyOf(remedy)),
    );
    const { remedies: next } = await checkIncludes(headersFirst(wanted), command, facts);
    const isHeld = (remedy: Remedy): boolean => held.some((each) => keyOf(each) === keyOf(remedy));
    if (next.length === 0 || !next.every(isHeld)) break;
    needed.push(...next);
  }
  return needed;
}

async function parse(compile: Compile, flags: readonly string[], { ask }: FailureFacts): Promise<CommandOutput> {
  const { stderr: text } = await ask([...flags, "-fsyntax-only", compile.source], compile.cwd);
  const argv = [...flags, ...compile.argv.slice(compilerAndFlags(compile).length)];
  return {
    kind: "compile",
    failed: true,
    compile: { ...compile, argv },
    text,
    messages: compilerMessages(text, compile.cwd),
  };
}
