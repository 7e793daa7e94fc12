import { effectOf, type Cure } from "./cure.js";
import { failsInSystemHeader, type Evidence } from "./remedy.js";
import { curesFor } from "./table.js";

/** Chooses cures for one build of one package, failure by failure. It tries no cure twice, so it ends. */
export class Treatment {
  readonly #tried: Set<string>;
  /** An older language standard that the last round brought in, which today's headers may not bear. */
  #onTrial: Cure | undefined;

  readonly #remembered: readonly Cure[];

  constructor(public cures: readonly Cure[]) {
    this.#remembered = cures;
    this.#tried = new Set(cures.map(effectOf));
  }

  /** Changes `cures` in the light of a failure. Returns false when nothing is left to try. */
  advance(evidence: Evidence): boolean {
    const trial = this.#onTrial;
    this.#onTrial = undefined;
    if (trial !== undefined && failsInSystemHeader(evidence.output)) {
      this.cures = this.cures.filter((cure) => cure !== trial);
      return true;
    }

    const untried = new Map<string, Cure>();
    const wanted = curesFor(evidence);
    for (const cure of wanted) {
      if (!this.#tried.has(effectOf(cure)) && !untried.has(effectOf(cure))) untried.set(effectOf(cure), cure);
    }
    const chosen = choose([...untried.values()]);
    if (chosen.length === 0) {
      this.#dropUseless(wanted, evidence);
      return false;
    }
    for (const cure of chosen) this.#tried.add(effectOf(cure));
    this.#onTrial = chosen.find((cure) => cure.kind === "standard" && cure.older);
    this.cures = [...this.cures, ...chosen];
    return true;
  }

  /** A new cure whose symptom is still there has met a plain bug, and must not stay with the package. */
  #dropUseless(wanted: readonly Cure[], { output }: Evidence): void {
    const unanswered = new Set(wanted.map(effectOf));
    const isUseless = (cure: Cure): boolean =>
      unanswered.has(effectOf(cure)) || (cure.kind === "standard" && !cure.older && failsInSystemHeader(output));
    const kept = this.cures.filter((cure) => this.#remembered.includes(cure) || !isUseless(cure));
    if (kept.length < this.cures.length) this.cures = kept;
  }
}

/**
 * A standard that is too old breaks headers in every way at once, so it is cured first and alone. Going back to an
 * older standard is the last resort.
 */
function choose(cures: readonly Cure[]): Cure[] {
  const standards = cures.filter((cure) => cure.kind === "standard");
  const newer = standards.find((cure) => !cure.older);
  if (newer !== undefined) return [newer];
  const mild = cures.filter((cure) => cure.kind !== "standard");
  return mild.length > 0 ? mild : standards.slice(0, 1);
}
