import { join } from "node:path";
import { loadState, saveState } from "../system/state.js";

/** A change to how a package is built. None edits a source or changes what the program means. */
export type Remedy = { readonly problem: string } & (
  | { readonly kind: "include"; readonly header: string }
  /** One of cmake/legacy/include goes on the include path. */
  | { readonly kind: "supply"; readonly header: string }
  | { readonly kind: "flag"; readonly flag: string; readonly language?: "C" | "CXX" }
  | { readonly kind: "standard"; readonly standard: string; readonly older: boolean }
  | { readonly kind: "link"; readonly library: string }
  /** `-l<name>` stands for `successor`, or for nothing. */
  | { readonly kind: "replace-library"; readonly name: string; readonly successor?: string }
  /** An exported archive, by its file's name, is not linked whole. */
  | { readonly kind: "used-members"; readonly archive: string }
  | { readonly kind: "policy"; readonly policy: string }
  | { readonly kind: "declared-order" }
  | { readonly kind: "use-make" }
);

/** What the remedy does. Two remedies that do the same are one. */
export function effectOf(remedy: Remedy): string {
  switch (remedy.kind) {
    case "include":
      return `including <${remedy.header}> first`;
    case "supply":
      return `supplying <${remedy.header}>`;
    case "flag":
      return `compiling with ${remedy.flag}`;
    case "standard":
      return `compiling with -std=${remedy.standard}`;
    case "link":
      return `linking ${remedy.library}`;
    case "replace-library":
      return remedy.successor ? `linking ${remedy.successor} for ${remedy.name}` : `leaving ${remedy.name} out`;
    case "used-members":
      return `linking only what is used of ${remedy.archive}`;
    case "policy":
      return `keeping the old behaviour of ${remedy.policy}`;
    case "declared-order":
      return "building targets in the order of their declaration";
    case "use-make":
      return "building with Make";
  }
}

/** One line for each problem. */
export function describeRemedies(remedies: readonly Remedy[]): string[] {
  return [...new Set(remedies.map(({ problem }) => problem))].map((problem) => {
    const own = remedies.filter((remedy) => remedy.problem === problem);
    const told = own.filter((remedy) => remedy.kind !== "supply");
    return `${problem}: ${told.map(effectOf).join(", ") || "supplying headers that lead to today's"}`;
  });
}

export function suppliedHeaders(remedies: readonly Remedy[]): string[] {
  return remedies.flatMap((remedy) => (remedy.kind === "supply" ? remedy.header : []));
}

/** The compiler options that the remedies come to, each as its words. */
export function remedyOptions(remedies: readonly Remedy[]): { words: string[]; language?: "C" | "CXX" }[] {
  const standard = remedies.findLast((remedy) => remedy.kind === "standard");
  return remedies.flatMap((remedy) => {
    if (remedy.kind === "include") return [{ words: ["-include", remedy.header], language: "CXX" }];
    if (remedy.kind === "flag") return [{ words: [remedy.flag], language: remedy.language }];
    return remedy === standard ? [{ words: [`-std=${standard.standard}`], language: "CXX" }] : [];
  });
}

function remediesFile(pkg: { readonly dir: string }): string {
  return join(pkg.dir, "build", "tsbuild", "cures");
}

/** The remedies that earlier builds of this package found necessary. */
export function rememberedRemedies(pkg: { readonly dir: string }): Remedy[] {
  return loadState<Remedy[]>(remediesFile(pkg)) ?? [];
}

export function rememberRemedies(pkg: { readonly dir: string }, remedies: readonly Remedy[]): void {
  saveState(remediesFile(pkg), remedies);
}
