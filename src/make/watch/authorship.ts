import { extname } from "node:path";
import { ABSENT, keyOf, type Change, type Probe } from "../freshness/probes.js";

const SOURCE =
  /(\.(c|cc|cpp|cxx|cu|h|hh|hpp|hxx|inl|ipp|tcc|i|py|ts|js|sh|lisp|asd|msg|srv|action|cfg|cmake|mk|in|launch|test|yaml|yml|urdf|xacro)|\/(CMakeLists\.txt|Makefile|manifest\.xml|package\.xml|tsbuild\.json))$/;

/** How many runs in a row a file may set off by changing during the run before. */
const RERUN_LIMITS = { personal: 12, source: 3, other: 1, product: 0 } as const;

/**
 * Tells edits from outputs among the files that change while a command runs. Makefiles and tests write files that no
 * ledger lists, and the system does not say who wrote a file. But an edit stops coming, and an output comes every time.
 */
export class Authorship {
  /** What was seen to change while nothing ran, or to be a source that a run leaves alone. */
  readonly #personal = new Set<string>();
  readonly #products = new Set<string>();
  #streaks = new Map<string, number>();

  /** Notes changes that no command of ours can have made. */
  edited(changes: readonly Change[]): void {
    for (const change of changes) {
      const key = keyOf(change);
      this.#streaks.delete(key);
      // Cleaning, or another build, removes and restores outputs.
      if (cameOrWent(change)) continue;
      const wasProduct = this.#products.delete(key);
      if (!wasProduct) this.#personal.add(key);
    }
  }

  /** Judges all that changed during one run. `dropped` are files that were taken for edits until now. */
  judge(changes: readonly Change[], surveyed: Iterable<Probe>): { edits: Change[]; dropped: Change[] } {
    const streaks = new Map<string, number>();
    const edits: Change[] = [];
    const dropped: Change[] = [];
    for (const change of changes) {
      // A name may be new each time, as when it holds a date, so files that come or go are counted by their kind.
      const isPassing = change.kind === "file" && cameOrWent(change);
      const key = isPassing ? `*${extname(change.subject)}` : keyOf(change);
      if (isPassing && !isSource(change) && !this.#personal.has(keyOf(change))) this.#products.add(keyOf(change));
      const streak = (this.#streaks.get(key) ?? 0) + 1;
      streaks.set(key, streak);
      const limit = this.#rerunLimitOf(change);
      if (streak <= limit) edits.push(change);
      else if (limit > 0) dropped.push(change);
    }
    for (const change of dropped) this.#products.add(keyOf(change));
    this.#streaks = streaks;

    const changed = new Set(changes.map(keyOf));
    for (const probe of surveyed) if (isSource(probe) && !changed.has(keyOf(probe))) this.#personal.add(keyOf(probe));
    return { edits, dropped };
  }

  #rerunLimitOf(probe: Probe): number {
    if (this.#products.has(keyOf(probe))) return RERUN_LIMITS.product;
    if (this.#personal.has(keyOf(probe))) return RERUN_LIMITS.personal;
    return isSource(probe) ? RERUN_LIMITS.source : RERUN_LIMITS.other;
  }
}

/** A probe of any other kind than `file` is one that a build itself asked. */
function isSource({ kind, subject }: Probe): boolean {
  return kind !== "file" || SOURCE.test(subject);
}

function cameOrWent({ answer, now }: Change): boolean {
  return answer === ABSENT || now === ABSENT;
}
