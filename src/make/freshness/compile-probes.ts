import { basename, dirname, join } from "node:path";
import type { Edge } from "../../cmake/ninja-graph.js";
import { systemLibraryFolders } from "../../installed/system-folders.js";
import { isWithin } from "../../system/files.js";
import { subjectOf, type Fingerprint, type Observer, type Probe } from "./probes.js";

/** Turns a Ninja graph into what must stay the same for it to be up to date, and back. */
export class CompileProbes {
  readonly #edges: readonly Edge[];
  readonly #linked = new Map<string, string[]>();

  constructor(
    graph: readonly Edge[],
    private readonly observer: Observer,
    private readonly env: NodeJS.ProcessEnv,
  ) {
    this.#edges = graph.filter((edge) => edge.kind !== "phony");
  }

  get outputs(): Set<string> {
    return new Set(this.#edges.flatMap((edge) => edge.outputs));
  }

  /** Every file that is read or written, and every folder where a new file could take the place of one. */
  probes(): Probe[] {
    const files = new Set(this.#edges.flatMap((edge) => this.#filesOf(edge)));
    const compiles = this.#edges.filter((edge) => edge.kind === "compile");
    const sourceFolders = new Set(compiles.flatMap((edge) => edge.inputs).map((file) => dirname(file)));
    const segments = new Set([...sourceFolders].flatMap((folder) => folder.split("/")));

    const folders = new Set(
      [...this.#edges.flatMap((edge) => edge.searchFolders), ...sourceFolders].filter(isOwnFolder),
    );
    for (const folder of folders) {
      // The length stops a link that leads back to its own folder.
      for (const name of this.#namesIn(folder))
        if (segments.has(name) && folder.length < 1000) folders.add(join(folder, name));
    }
    return [
      ...[...files].map((file): Probe => `file:${file}`),
      ...[...folders].map((folder): Probe => `names:${folder}`),
    ];
  }

  /**
   * The outputs that these changes outdate. Ninja would miss some: it compares modification times, which a restored
   * file sets back, and it knows neither the libraries behind `-l` nor a header that newly hides another.
   */
  outdated(changed: readonly Probe[], before: Fingerprint): Set<string> {
    const files = new Set(changed.filter((probe) => probe.startsWith("file:")).map(subjectOf));
    const newNames = new Set(
      changed
        .filter((probe) => probe.startsWith("names:"))
        .flatMap((probe) =>
          this.#namesIn(subjectOf(probe)).filter((name) => !before[probe]?.split("\n").includes(name)),
        ),
    );
    const isHidden = (file: string): boolean => newNames.size > 0 && file.split("/").some((name) => newNames.has(name));
    const isOutdated = (edge: Edge): boolean =>
      this.#filesOf(edge).some((file) => files.has(file)) ||
      (edge.kind === "compile" && edge.inputs.slice(1).some(isHidden)) ||
      // The library that it linked last time is gone, or another now comes first.
      this.#librariesOf(edge).some((file) => !(`file:${file}` in before)) ||
      edge.libraries.flat().some((name) => [...files].some((file) => basename(file) === name));
    return new Set(this.#edges.filter(isOutdated).flatMap((edge) => edge.outputs));
  }

  #filesOf(edge: Edge): string[] {
    return [...edge.inputs, ...edge.outputs, ...this.#librariesOf(edge)];
  }

  /** The files that the linker takes for an edge's `-l` options. */
  #librariesOf({ libraries, searchFolders }: Edge): string[] {
    if (libraries.length === 0) return [];
    const key = JSON.stringify([libraries, searchFolders]);
    let files = this.#linked.get(key);
    if (files === undefined) {
      const folderOf = new Map(
        searchFolders.toReversed().flatMap((folder) => this.#namesIn(folder).map((name) => [name, folder] as const)),
      );
      const system = systemLibraryFolders(this.env);
      files = libraries.flat().flatMap((name) => {
        const folder =
          folderOf.get(name) ??
          system.find((each) => this.observer.observe(`exists:${join(each, name)}`) === "present");
        return folder === undefined ? [] : join(folder, name);
      });
      this.#linked.set(key, files);
    }
    return files;
  }

  #namesIn(folder: string): string[] {
    return this.observer.observe(`names:${folder}`).split("\n").filter(Boolean);
  }
}

/** The system's folders are too large to watch by name, and each file that is used from them is watched anyway. */
export function isOwnFolder(folder: string): boolean {
  return !["/usr/include", "/usr/lib", "/usr/local/include", "/usr/local/lib", "/lib"].some((system) =>
    isWithin(system, folder),
  );
}
