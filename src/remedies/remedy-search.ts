import type { CommandOutput } from "../compilers/build-output.js";
import type { ToolMessage } from "../compilers/tool-message.js";
import type { Diagnostic } from "../system/diagnostic.js";
import { breaksLibraryHeader, errorsOf, type FailureFacts } from "./failure-rule.js";
import { checkIncludes } from "./forced-includes.js";
import { COMMAND_LINE } from "./policy-rules.js";
import { effectOf, type Remedy } from "./remedy.js";
import { headersFirst, keyOf, remediesForCommand, remediesForPackage } from "./rules.js";

/** A last resort, which may make things worse, and the failure as it was without it. */
interface Trial {
  readonly remedy: Remedy;
  readonly before: FailureFacts;
  readonly earlier: ReadonlySet<Remedy>;
  /** Only a few sources had been compiled, so `before` lacks the errors of the others. */
  readonly isEarly: boolean;
}

/** Chooses remedies for one build of one package, round by round. It tries no remedy twice, so it ends. */
export class RemedySearch {
  /** Why the last round did without a remedy that it knows. */
  refusals: Diagnostic[] = [];
  /** Whether to compile first the sources that may change the standard, and so outdate their whole target. */
  triesSuspectsFirst = true;
  readonly #tried = new Set<string>();
  /** Those of an earlier build, whose causes this one has not seen. */
  readonly #remembered: Set<Remedy>;
  #trials: Trial[] = [];

  constructor(public remedies: readonly Remedy[]) {
    this.#remembered = new Set(remedies);
  }

  /** The outputs whose commands must not run again before their remedies are renewed or released. */
  get tiedOutputs(): Set<string> {
    return new Set(this.remedies.flatMap((remedy) => (this.#remembered.has(remedy) && remedy.answers) || []));
  }

  /** Without the guesses that only a finished build bears out. */
  get proven(): Remedy[] {
    return this.remedies.filter((remedy) => this.#remembered.has(remedy) || !isGuess(remedy));
  }

  /** Does without these remembered remedies, so that each comes back only if its failure does. Says if there were any. */
  release(isDoubted: (remedy: Remedy) => boolean): boolean {
    const { length } = this.remedies;
    this.remedies = this.remedies.filter((remedy) => !(this.#remembered.has(remedy) && isDoubted(remedy)));
    return this.remedies.length < length;
  }

  /** Keeps remembered remedies whose causes have been seen again. */
  renew(again: ReadonlyMap<Remedy, Remedy>): void {
    this.remedies = this.remedies.map((remedy) => again.get(remedy) ?? remedy);
  }

  /** Changes `remedies` in the light of a round's failures. Returns false when nothing is left to try. */
  async advance(facts: FailureFacts, isEarly = false): Promise<boolean> {
    const byCommand = new Map<CommandOutput, Remedy[]>();
    for (const command of facts.commands) byCommand.set(command, await remediesForCommand(command, facts));
    const forPackage = remediesForPackage(facts);
    const wanted = [...byCommand.values(), forPackage].flat();
    this.refusals = [];
    if (this.#takeBack(facts, wanted)) return true;

    const present = new Set([...this.#tried, ...this.remedies.map(keyOf)]);
    const isNew = (remedy: Remedy): boolean => !present.has(keyOf(remedy));
    const offered = forPackage.filter(isNew);
    for (const [command, remedies] of byCommand) {
      const checked = await checkIncludes(headersFirst(remedies.filter(isNew)), command, facts);
      offered.push(...checked.remedies);
      if (checked.refusal) this.refusals.push(checked.refusal);
    }
    const chosen = choose(offered);
    if (chosen.length === 0) {
      if (isEarly) {
        // The other sources may have errors to show as well.
        this.triesSuspectsFirst = false;
        return true;
      }
      this.#dropUseless(wanted, facts);
      return false;
    }
    const earlier = new Set(this.remedies);
    for (const remedy of chosen) {
      if (isLastResort(remedy) && !this.#tried.has(keyOf(remedy)))
        this.#trials.push({ remedy, before: facts, earlier, isEarly });
      this.#tried.add(keyOf(remedy));
    }
    this.remedies = [...this.remedies, ...chosen];
    return true;
  }

  /** Undoes each last resort that has made things worse, with what was added for its target since. */
  #takeBack(facts: FailureFacts, wanted: readonly Remedy[]): boolean {
    const failed = this.#trials.filter((trial) => backfired(trial, facts, wanted));
    this.#trials = this.#trials.filter((trial) => trial.remedy.kind === "standard" && !failed.includes(trial));
    for (const { remedy, earlier, isEarly } of failed) {
      const isUndone = (each: Remedy): boolean =>
        remedy.target === undefined ? each === remedy : each.target === remedy.target && !earlier.has(each);
      // The errors may have been there all along, and only a whole round can tell.
      if (isEarly) {
        this.triesSuspectsFirst = false;
        for (const each of this.remedies.filter(isUndone)) this.#tried.delete(keyOf(each));
      }
      this.remedies = this.remedies.filter((each) => !isUndone(each));
    }
    return failed.length > 0;
  }

  /** A new remedy whose symptom is still there has met a plain bug, and must not stay with the package. */
  #dropUseless(wanted: readonly Remedy[], facts: FailureFacts): void {
    const unanswered = new Set(wanted.map(keyOf));
    const isUseless = (remedy: Remedy): boolean => {
      if (unanswered.has(keyOf(remedy))) return true;
      // Once CMake has got through, the version has served, whatever fails later.
      if (remedy.kind === "newer-version") return false;
      if (remedy.kind === "use-make") return facts.output.includes("No rule to make target");
      if (remedy.kind !== "standard") return isGuess(remedy);
      return !remedy.older && errorsIn(remedy.target, facts).some((error) => breaksLibraryHeader(error, facts));
    };
    this.remedies = this.remedies.filter((remedy) => this.#remembered.has(remedy) || !isUseless(remedy));
  }
}

/** Each target goes its own way. The whole package gets a last resort only when no target has anything left to try. */
function choose(remedies: readonly Remedy[]): Remedy[] {
  const targets = new Set(remedies.flatMap(({ target }) => target ?? []));
  const chosen = [...targets].flatMap((target) => chooseAmong(remedies.filter((remedy) => remedy.target === target)));
  const forPackage = chooseAmong(remedies.filter(({ target }) => target === undefined));
  return [...chosen, ...forPackage.filter((remedy) => chosen.length === 0 || !isLastResort(remedy))];
}

/** A standard that is too old breaks headers in every way at once, so it is dealt with first and alone. */
function chooseAmong(remedies: readonly Remedy[]): Remedy[] {
  const newer = remedies.find((remedy) => remedy.kind === "standard" && !remedy.older);
  const mild = remedies.filter((remedy) => !isLastResort(remedy));
  if (newer === undefined && mild.length > 0) return mild;
  const first =
    newer ?? remedies.find((remedy) => remedy.kind === "standard" && remedy.standard === "gnu++14") ?? remedies[0];
  return remedies.filter((remedy) => first !== undefined && effectOf(remedy) === effectOf(first));
}

function isGuess({ kind }: Remedy): boolean {
  return ["standard", "policy", "used-members", "declared-order", "newer-version"].includes(kind);
}

function isLastResort(remedy: Remedy): boolean {
  if (remedy.kind === "standard") return remedy.older;
  return remedy.kind === "policy" ? remedy.policy === "CMP0005" : isGuess(remedy);
}

function errorsIn(target: string | undefined, { commands }: FailureFacts): ToolMessage[] {
  return commands.filter(({ compile }) => compile !== undefined && compile.target === target).flatMap(errorsOf);
}

/** The code may not bear an older standard, a definition the loss of its quotes, or targets an order. */
function backfired({ remedy, before, isEarly }: Trial, now: FailureFacts, wanted: readonly Remedy[]): boolean {
  if (remedy.kind === "declared-order") return now.output.includes("strongly connected component");
  if (remedy.kind === "policy") return COMMAND_LINE.test(now.output);
  if (remedy.kind === "newer-version") return cmakeErrors(now) === cmakeErrors(before);
  if (remedy.kind !== "standard") return false;
  // Under an older standard, headers bring fewer others with them. Any other new error is the standard's fault.
  const excused = wanted.flatMap(({ kind, causes }) => (kind === "include" || isEarly ? causes : []));
  const known = new Set([...errorsIn(remedy.target, before), ...excused].map(({ file, line }) => `${file}:${line}`));
  return errorsIn(remedy.target, now).some(
    (error) => !known.has(`${error.file}:${error.line}`) || breaksLibraryHeader(error, now),
  );
}

function cmakeErrors({ output }: FailureFacts): string {
  return (output.match(/^CMake Error.*\n.*/gm) ?? []).join("\n");
}
