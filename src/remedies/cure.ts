import { join } from "node:path";
import { loadState, saveState } from "../system/state.js";

/** A change to how a package is built. None edits a source or changes what the program means. */
export type Cure = { readonly problem: string } & (
  | { readonly kind: "include"; readonly header: string }
  /** One of cmake/legacy/include goes on the include path. */
  | { readonly kind: "supply"; readonly header: string }
  | { readonly kind: "flag"; readonly flag: string; readonly language?: "C" | "CXX" }
  | { readonly kind: "standard"; readonly standard: string; readonly older: boolean }
  | { readonly kind: "link"; readonly library: string }
  /** `-l<name>` stands for `successor`, or for nothing. */
  | { readonly kind: "replace-library"; readonly name: string; readonly successor?: string }
  | { readonly kind: "use-make" }
);

/** What the cure does. Two cures that do the same are one. */
export function effectOf(cure: Cure): string {
  switch (cure.kind) {
    case "include":
      return `including <${cure.header}> first`;
    case "supply":
      return `supplying <${cure.header}>`;
    case "flag":
      return `compiling with ${cure.flag}`;
    case "standard":
      return `compiling with -std=${cure.standard}`;
    case "link":
      return `linking ${cure.library}`;
    case "replace-library":
      return cure.successor ? `linking ${cure.successor} for ${cure.name}` : `leaving ${cure.name} out`;
    case "use-make":
      return "building with Make";
  }
}

/** One line for each problem. */
export function describeCures(cures: readonly Cure[]): string[] {
  return [...new Set(cures.map(({ problem }) => problem))].map((problem) => {
    const own = cures.filter((cure) => cure.problem === problem);
    const told = own.filter((cure) => cure.kind !== "supply");
    return `${problem}: ${told.map(effectOf).join(", ") || "supplying headers that lead to today's"}`;
  });
}

export function suppliedHeaders(cures: readonly Cure[]): string[] {
  return cures.flatMap((cure) => (cure.kind === "supply" ? cure.header : []));
}

/** The compiler options that the cures come to, each as its words. */
export function cureOptions(cures: readonly Cure[]): { words: string[]; language?: "C" | "CXX" }[] {
  const standard = cures.findLast((cure) => cure.kind === "standard");
  return cures.flatMap((cure) => {
    if (cure.kind === "include") return [{ words: ["-include", cure.header], language: "CXX" }];
    if (cure.kind === "flag") return [{ words: [cure.flag], language: cure.language }];
    return cure === standard ? [{ words: [`-std=${standard.standard}`], language: "CXX" }] : [];
  });
}

function curesFile(pkg: { readonly dir: string }): string {
  return join(pkg.dir, "build", "tsbuild", "cures");
}

/** The cures that earlier builds of this package found necessary. */
export function rememberedCures(pkg: { readonly dir: string }): Cure[] {
  return loadState<Cure[]>(curesFile(pkg)) ?? [];
}

export function rememberCures(pkg: { readonly dir: string }, cures: readonly Cure[]): void {
  saveState(curesFile(pkg), cures);
}
