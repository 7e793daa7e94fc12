import { cachedManifest } from "../manifest/manifest-cache.js";
import type { Manifest } from "../manifest/manifest.js";
import { DiagnosticError } from "../system/diagnostic.js";
import { readText } from "../system/text.js";
import type { BuildPlace } from "../system/places.js";

export interface Package extends BuildPlace {
  readonly name: string;
  /** The folder of a built-in package need not exist. */
  readonly dir: string;
  /** "builtin" is a tool that tsbuild replaces, or a library of the system. */
  readonly origin: "source" | "installed" | "builtin";
  /** Read when first asked for, so that a broken manifest fails only those who need it. */
  readonly manifest: Manifest;
  /** For a plain CMake project, which is no ROS package: the package or project that links its libraries. */
  readonly carrier?: Package;
}

/** A package, or a stack, whose manifest is a file. */
export class PackageOnDisk implements Package {
  #manifest: Manifest | undefined;

  constructor(
    readonly name: string,
    readonly dir: string,
    readonly origin: Package["origin"],
    private readonly source: { readonly file: string; readonly env: NodeJS.ProcessEnv },
  ) {}

  get manifest(): Manifest {
    return (this.#manifest ??= cachedManifest(this.source.file, this.source.env));
  }

  mayMention(word: string): boolean {
    try {
      return this.#manifest !== undefined || readText(this.source.file).includes(word);
    } catch {
      return true; // Whoever reads the manifest will hear what is wrong with it.
    }
  }
}

/** A quick test that spares parsing manifests which cannot hold a word. */
export function mayMention(pkg: Package, word: string): boolean {
  return pkg instanceof PackageOnDisk ? pkg.mayMention(word) : true;
}

/** For questions about a whole workspace, which one broken manifest must not fail. */
export function readableManifest(pkg: Package): Manifest | undefined {
  try {
    return pkg.manifest;
  } catch (error) {
    if (error instanceof DiagnosticError) return undefined;
    throw error;
  }
}

/** The ROS package for whose sake this is built: itself, unless it is a carried project. */
export function rosPackageOf(pkg: Package): Package {
  return pkg.carrier === undefined ? pkg : rosPackageOf(pkg.carrier);
}

export function byName(a: { readonly name: string }, b: { readonly name: string }): number {
  return a.name < b.name ? -1 : Number(a.name > b.name);
}

/** The packages that can be built, as opposed to those that are installed or built in. */
export function sourcePackages({ packages }: { readonly packages: ReadonlyMap<string, Package> }): Package[] {
  return [...packages.values()].filter(({ origin }) => origin === "source");
}
