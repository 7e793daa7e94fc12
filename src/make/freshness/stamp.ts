import type { Records } from "../../cmake/records.js";
import type { Fingerprint, Observer, Probe } from "./probes.js";

/**
 * What the last build of a CMake package saw. It is removed before any work and saved after it, failed work included.
 * So a build tree with no stamp was left by a killed process, and nothing in it is trusted.
 */
export interface Stamp {
  /** What the build tree was made with. The tree starts afresh when any of it changes. */
  readonly foundation: Fingerprint;
  /** Both absent until a configure has succeeded. */
  configuration?: Fingerprint;
  records?: Records;
  generation: Fingerprint;
  compilation: Fingerprint;
  /** The targets that were built to the end from all of the above. */
  finished: readonly string[];
}

/** What a build is told now, to compare with a stamp. */
export interface Inputs {
  readonly foundation: Fingerprint;
  readonly settings: Fingerprint;
  readonly targets: readonly string[];
}

export interface Staleness {
  readonly foundation: readonly Probe[];
  readonly configuration: readonly Probe[];
  readonly generation: readonly Probe[];
  readonly compilation: readonly Probe[];
  /** Empty when the package is up to date. */
  readonly reasons: readonly string[];
}

export const NEVER_BUILT = "it has no record of an earlier build";

/** One pass gives both the verdict and its explanation. */
export function stalenessOf(stamp: Stamp | undefined, inputs: Inputs, observer: Observer): Staleness {
  const reasons = new Set<string>();
  const changes = (fingerprint: Fingerprint = {}, told?: Fingerprint): Probe[] => {
    const changed = observer.changes(fingerprint, told);
    for (const probe of changed) reasons.add(observer.explain(probe, fingerprint[probe]));
    return changed;
  };
  const foundation = changes(stamp?.foundation, inputs.foundation);
  const configuration = changes(stamp?.configuration, inputs.settings);
  const builds = inputs.targets.length > 0;
  const generation = builds ? changes(stamp?.generation) : [];
  const compilation = builds ? changes(stamp?.compilation) : [];

  const unfinished = inputs.targets.find((target) => !stamp?.finished.includes(target));
  if (stamp === undefined) reasons.add(NEVER_BUILT);
  else if (stamp.configuration === undefined) reasons.add("its last configure did not succeed");
  else if (unfinished !== undefined && reasons.size === 0) reasons.add(`its target "${unfinished}" is not built yet`);
  return { foundation, configuration, generation, compilation, reasons: [...reasons] };
}
