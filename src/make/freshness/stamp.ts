import type { Records } from "../../cmake/records.js";
import type { ToolMessage } from "../../compilers/tool-message.js";
import { remove } from "../../system/files.js";
import { loadStateText, saveStateText } from "../../system/state.js";
import type { BuildPlace } from "../../system/places.js";
import { buildFolder } from "../build-folder.js";
import type { Observer } from "./observer.js";
import { NO_FACTS, type Fingerprint } from "./fingerprint.js";
import { isUnknowable, type Change } from "./probes.js";
import { reasonFor } from "./reasons.js";

const STAMP_VERSION = 7;
/** No JSON text holds either. */
const [SECTION_END, PART_END] = ["\x01", "\0"];

/** What a build is told, as opposed to what it finds, each with the words that `--explain` has for it. */
const SETTINGS = {
  folder: "the package's folder",
  toolchain: "the compiler, CMake or their environment",
  generator: "the choice of Ninja or Make",
  recipe: "the use of tsbuild.json, or the build type of package.xml,",
  dependencies: "the list of its dependencies",
  flags: "the flags that its dependencies export",
  buildType: "the build type",
  lastFlags: "--strict or the extra flags",
  remedies: "the remedies",
  tools: "the place of gtest, Boost or Python",
  places: "ROS_ROOT or the folder for test results",
  tsbuild: "tsbuild itself",
  cmakeArgs: "the CMake arguments",
  launchers: "the use of ccache or --distribute",
  description: "tsbuild.json, or a file that its globs match,",
} as const;

export type Setting = keyof typeof SETTINGS;
export type Settings = Readonly<Partial<Record<Setting, string>>>;

/** What a build is told now, to compare with a stamp. */
export interface Inputs {
  /** The build tree starts afresh when one of these changes. */
  readonly treeSettings: Settings;
  readonly configureSettings: Settings;
  readonly targets: readonly string[];
}

/** What a successful configure was told, saw and declared. */
export interface Configured {
  readonly settings: Settings;
  readonly fingerprint: Fingerprint;
  readonly records: Records;
  /** The files that the package's CMake code wrote. */
  readonly written: readonly string[];
}

/**
 * What the last build of a CMake package saw. It is removed before any work and saved after it, failed work included.
 * So a build tree with no stamp was left by a killed process, and nothing in it is trusted.
 */
export interface Stamp {
  readonly treeSettings: Settings;
  configured?: Configured;
  generation: Fingerprint;
  compilation: Fingerprint;
  /** For a plain CMake package. */
  installation: Fingerprint;
  /** The targets that were built to the end from all of the above. */
  finished: readonly string[];
  /** The remedies that it was built with, a line each. */
  remedies: readonly string[];
  /** The warnings of likely bugs from the last run of each command, by its output. */
  hazardsByOutput: Record<string, readonly ToolMessage[]>;
  /** Those of the targets that were asked for. */
  hazards: readonly ToolMessage[];
}

export interface Staleness {
  readonly needsNewTree: boolean;
  readonly hasNewSettings: boolean;
  /** Whether CMake would now be told or read something else, other than remedies. */
  readonly hasNewInputs: boolean;
  readonly configuration: readonly Change[];
  /** Empty when the package is up to date. */
  readonly reasons: readonly string[];
}

export const NEVER_BUILT = "it has no record of an earlier build";

export function newStamp({ treeSettings }: Inputs): Stamp {
  return {
    treeSettings,
    generation: NO_FACTS,
    compilation: NO_FACTS,
    installation: NO_FACTS,
    finished: [],
    remedies: [],
    hazardsByOutput: {},
    hazards: [],
  };
}

export function loadStamp(place: BuildPlace): Stamp | undefined {
  const text = loadStateText(buildFolder(place).stamp, STAMP_VERSION);
  if (text === undefined) return undefined;
  const [json = "", ...sections] = text.split(SECTION_END);
  const [fingerprint = NO_FACTS, generation = NO_FACTS, compilation = NO_FACTS, installation = NO_FACTS] = sections.map(
    (section) => (section === "" ? NO_FACTS : section.split(PART_END)),
  );
  const stamp = JSON.parse(json) as Stamp;
  const configured = stamp.configured && { ...stamp.configured, fingerprint };
  return { ...stamp, configured, generation, compilation, installation };
}

/** The fingerprints are most of it, and follow the JSON as they are. Unquoting them would slow a no-op build. */
export function saveStamp(place: BuildPlace, stamp: Stamp): void {
  const { configured, generation, compilation, installation, ...rest } = stamp;
  const json = JSON.stringify({ ...rest, configured: configured && { ...configured, fingerprint: undefined } });
  const sections = [configured?.fingerprint ?? NO_FACTS, generation, compilation, installation].map((parts) =>
    parts.join(PART_END),
  );
  saveStateText(buildFolder(place).stamp, [json, ...sections].join(SECTION_END), STAMP_VERSION);
}

export function removeStamp(place: BuildPlace): void {
  remove(buildFolder(place).stamp);
}

/** One pass gives both the verdict and its explanation. */
export function stalenessOf(stamp: Stamp | undefined, inputs: Inputs, observer: Observer): Staleness {
  if (stamp === undefined)
    return { needsNewTree: true, hasNewSettings: true, hasNewInputs: true, configuration: [], reasons: [NEVER_BUILT] };
  const { configured } = stamp;
  const ofTree = changedSettings(stamp.treeSettings, inputs.treeSettings);
  const ofConfigure = configured ? changedSettings(configured.settings, inputs.configureSettings) : [];
  const configuration = observer.changes(configured?.fingerprint ?? NO_FACTS);
  const later = inputs.targets.length > 0 ? [stamp.generation, stamp.compilation, stamp.installation] : [];

  const reasons = new Set([
    ...ofTree,
    ...configuration.map(reasonFor),
    ...ofConfigure,
    ...later.flatMap((fingerprint) => observer.changes(fingerprint)).map(reasonFor),
  ]);
  const unfinished = inputs.targets.find((target) => !stamp.finished.includes(target));
  if (configured === undefined) reasons.add("its last configure did not succeed");
  else if (unfinished !== undefined && reasons.size === 0) reasons.add(`its target "${unfinished}" is not built yet`);
  return {
    needsNewTree: ofTree.length > 0,
    hasNewSettings: configured === undefined || ofConfigure.length > 0,
    hasNewInputs:
      configured === undefined ||
      !configuration.every(isUnknowable) ||
      changedSettings({ ...configured.settings, remedies: inputs.configureSettings.remedies }, inputs.configureSettings)
        .length > 0,
    configuration,
    reasons: [...reasons],
  };
}

function changedSettings(before: Settings, now: Settings): string[] {
  return (Object.keys(now) as Setting[])
    .filter((name) => before[name] !== now[name])
    .map((name) => `${SETTINGS[name]} changed`);
}
