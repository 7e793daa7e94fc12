import { effectOf, type Remedy } from "./remedy.js";
import { failsInSystemHeader, type FailureFacts } from "./failure-rule.js";
import { COMMAND_LINE } from "./policy-rules.js";
import { remediesFor } from "./rules.js";

/** Chooses remedies for one build of one package, failure by failure. It tries no remedy twice, so it ends. */
export class RemedySearch {
  readonly #tried: Set<string>;
  /** A last resort that the last round brought in, and that may make things worse. */
  #onTrial: Remedy | undefined;

  readonly #remembered: readonly Remedy[];

  constructor(public remedies: readonly Remedy[]) {
    this.#remembered = remedies;
    this.#tried = new Set(remedies.map(effectOf));
  }

  /** Changes `remedies` in the light of a failure. Returns false when nothing is left to try. */
  advance(facts: FailureFacts): boolean {
    const trial = this.#onTrial;
    this.#onTrial = undefined;
    if (trial !== undefined && backfired(trial, facts)) {
      this.remedies = this.remedies.filter((remedy) => remedy !== trial);
      return true;
    }

    const untried = new Map<string, Remedy>();
    const wanted = remediesFor(facts);
    for (const remedy of wanted) {
      if (!this.#tried.has(effectOf(remedy)) && !untried.has(effectOf(remedy))) untried.set(effectOf(remedy), remedy);
    }
    const chosen = choose([...untried.values()]);
    if (chosen.length === 0) {
      this.#dropUseless(wanted, facts);
      return false;
    }
    for (const remedy of chosen) this.#tried.add(effectOf(remedy));
    this.#onTrial = chosen.find(isLastResort);
    this.remedies = [...this.remedies, ...chosen];
    return true;
  }

  /** A new remedy whose symptom is still there has met a plain bug, and must not stay with the package. */
  #dropUseless(wanted: readonly Remedy[], { output }: FailureFacts): void {
    const unanswered = new Set(wanted.map(effectOf));
    const isUseless = (remedy: Remedy): boolean =>
      unanswered.has(effectOf(remedy)) ||
      // These are guesses, which only a build that succeeds bears out.
      ["policy", "used-members", "declared-order"].includes(remedy.kind) ||
      (remedy.kind === "standard" && !remedy.older && failsInSystemHeader(output));
    const kept = this.remedies.filter((remedy) => this.#remembered.includes(remedy) || !isUseless(remedy));
    if (kept.length < this.remedies.length) this.remedies = kept;
  }
}

/** A standard that is too old breaks headers in every way at once, so it is dealt with first and alone. */
function choose(remedies: readonly Remedy[]): Remedy[] {
  const newer = remedies.find((remedy) => remedy.kind === "standard" && !remedy.older);
  if (newer !== undefined) return [newer];
  const mild = remedies.filter((remedy) => !isLastResort(remedy));
  return mild.length > 0 ? mild : remedies.slice(0, 1);
}

function isLastResort(remedy: Remedy): boolean {
  if (remedy.kind === "standard") return remedy.older;
  if (remedy.kind === "policy") return remedy.policy === "CMP0005";
  return remedy.kind === "used-members" || remedy.kind === "declared-order";
}

/** Today's headers may not bear an older standard, a definition the loss of its quotes, or targets an order. */
function backfired(remedy: Remedy, { output }: FailureFacts): boolean {
  if (remedy.kind === "standard") return failsInSystemHeader(output);
  if (remedy.kind === "declared-order") return output.includes("strongly connected component");
  return remedy.kind === "policy" && COMMAND_LINE.test(output);
}
