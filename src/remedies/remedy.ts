import { basename, join } from "node:path";
import type { Remark, SourcePlace } from "../compilers/tool-message.js";
import { loadState, saveState } from "../system/state.js";
import type { BuildPlace } from "../system/places.js";

export type Language = "C" | "CXX";

/** A change to how something is built. None edits a source or changes what the program means. */
export type Measure = { readonly problem: string } & (
  | {
      readonly kind: "include";
      readonly header: string;
      readonly language?: Language;
      /** The source's own `#define` and `#undef` lines that the header heeds, and so must see. */
      readonly settings?: readonly string[];
    }
  /** One of cmake/legacy/include goes on the include path. */
  | { readonly kind: "supply"; readonly header: string }
  | { readonly kind: "flag"; readonly flag: string; readonly language?: Language }
  | { readonly kind: "standard"; readonly standard: string; readonly older: boolean }
  | { readonly kind: "link"; readonly library: string }
  /** `-l<name>` stands for `successor`, or for nothing. */
  | { readonly kind: "replace-library"; readonly name: string; readonly successor?: string }
  /** An exported archive, by its file's name, is not linked whole. */
  | { readonly kind: "used-members"; readonly archive: string }
  /** `find_package(<name> <wanted>)` takes the newer version that is installed. */
  | { readonly kind: "newer-version"; readonly name: string; readonly wanted: string }
  | { readonly kind: "policy"; readonly policy: string }
  | { readonly kind: "declared-order" }
  | { readonly kind: "use-make" }
);

/** An error that a remedy answers. */
export interface Cause extends Partial<SourcePlace> {
  readonly text: string;
  /** The undeclared name, the missing header, the symbol or the library. */
  readonly name?: string;
  readonly option?: string;
  /** `tsbuild fix` reads these, where it has only the cause to go by. */
  readonly notes?: readonly Remark[];
  readonly instantiatedFrom?: readonly SourcePlace[];
}

/** A measure, where it applies, and why. With neither a source nor a target it applies to the whole package. */
export type Remedy = Measure & {
  /** The one source of the target that is compiled with it. */
  readonly source?: string;
  /** CMake's name for the target. */
  readonly target?: string;
  /** The output of the command that failed without it. It holds only until that command has to run again. */
  readonly answers?: string;
  readonly causes: readonly Cause[];
};

/** What the measure does. Two that do the same are one. */
export function effectOf(measure: Measure): string {
  switch (measure.kind) {
    case "include":
      return `including <${measure.header}> first`;
    case "supply":
      return `supplying <${measure.header}>`;
    case "flag":
      return `compiling with ${measure.flag}`;
    case "standard":
      return `compiling with -std=${measure.standard}`;
    case "link":
      return `linking ${measure.library}`;
    case "replace-library":
      return measure.successor ? `linking ${measure.successor} for ${measure.name}` : `leaving ${measure.name} out`;
    case "used-members":
      return `linking only what is used of ${measure.archive}`;
    case "newer-version":
      return `taking the installed ${measure.name}`;
    case "policy":
      return `keeping the old behaviour of ${measure.policy}`;
    case "declared-order":
      return "building targets in the order of their declaration";
    case "use-make":
      return "building with Make";
  }
}

const MOST_NAMED = 3;

/** One line for each problem, with the sources or targets that have it. */
export function describeRemedies(remedies: readonly Remedy[]): string[] {
  return unique(remedies.map(({ problem }) => problem)).map((problem) => {
    const own = remedies.filter((remedy) => remedy.problem === problem);
    const effects = unique(own.filter(({ kind }) => kind !== "supply").map(effectOf));
    const places = unique(own.flatMap(({ source, target }) => source ?? target ?? [])).sort();
    const named = places.slice(0, MOST_NAMED).map((place) => basename(place));
    const more = places.length > MOST_NAMED ? ` and ${places.length - MOST_NAMED} more` : "";
    const where = places.length > 0 ? ` (${named.join(", ")}${more})` : "";
    return `${problem}: ${effects.join(", ") || "supplying headers that lead to today's"}${where}`;
  });
}

export function suppliedHeaders(remedies: readonly Remedy[]): string[] {
  return unique(remedies.flatMap((remedy) => (remedy.kind === "supply" ? remedy.header : [])));
}

/** The compiler options that the remedies come to, each as its words. */
export function remedyOptions(remedies: readonly Remedy[]): { words: string[]; language?: Language }[] {
  const standard = remedies.findLast((remedy) => remedy.kind === "standard");
  const options = remedies.flatMap((remedy): { words: string[]; language?: Language }[] => {
    if (remedy.kind === "include") return [{ words: ["-include", remedy.header], language: remedy.language ?? "CXX" }];
    if (remedy.kind === "flag") return [{ words: [remedy.flag], language: remedy.language }];
    return remedy === standard ? [{ words: [`-std=${standard.standard}`], language: "CXX" }] : [];
  });
  return [...new Map(options.map((option) => [JSON.stringify(option), option])).values()];
}

function unique(items: readonly string[]): string[] {
  return [...new Set(items)];
}

const MEMORY_VERSION = 2;

function remediesFile(pkg: BuildPlace): string {
  return join(pkg.buildHome ?? pkg.dir, "build", "tsbuild", "cures");
}

/** The remedies that the last build of this package found necessary. */
export function rememberedRemedies(pkg: BuildPlace): Remedy[] {
  return loadState<Remedy[]>(remediesFile(pkg), MEMORY_VERSION) ?? [];
}

export function rememberRemedies(pkg: BuildPlace, remedies: readonly Remedy[]): void {
  saveState(remediesFile(pkg), remedies, MEMORY_VERSION);
}
