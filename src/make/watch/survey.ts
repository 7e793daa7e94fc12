import { fstatSync, readFileSync, type Stats } from "node:fs";
import { basename, join, resolve } from "node:path";
import { diagnosticsOf } from "../../system/diagnostic.js";
import { isFile, isWithin, listFolder, statOf } from "../../system/files.js";
import { cacheFolder } from "../../system/places.js";
import { loadState } from "../../system/state.js";
import { resolveDependencies } from "../../workspace/dependency-graph.js";
import type { Package } from "../../workspace/package.js";
import { openWorkspace, type WorkspaceOptions } from "../../workspace/open-workspace.js";
import { buildFolder } from "../build-folder.js";
import { selectPackages, type Selection } from "../plan.js";
import { Observer, subjectOf, type Probe } from "../freshness/probes.js";
import type { Stamp } from "../freshness/stamp.js";

export interface Scope {
  readonly workspace: WorkspaceOptions;
  readonly selection: Selection;
}

/** The state, at one moment, of all that a build depends on. */
export interface Survey {
  /** The source packages of the build. */
  readonly packages: readonly Package[];
  readonly answers: ReadonlyMap<Probe, string>;
  /** What gave the answers. There is none when the workspace cannot be opened. */
  readonly observer?: Observer;
}

/** Which packages are meant and where their dependencies are, or else why that cannot be told. */
const LAYOUT: Probe = "setting:the workspace";

const ON_DISK = /^(file|exists|folder|names|glob|deep-glob):/;
/** Editors' drafts, caches and logs. One that a build does read is among its stamp's probes. */
const NOISE = /^\.|^#.*#$|~$|\.(pyc|log|tmp|swp|swx)$|^(__pycache__|node_modules|nohup\.out|4913)$/;
const PLACE_IN_MESSAGE = /(?:^|from |at )(\/[^:\n]+):\d+/gm;

/** Looks at every file of the packages, and asks again what their last builds asked. */
export class Surveyor {
  readonly #recorded = new Map<string, readonly (readonly [Probe, string | undefined])[]>();

  constructor(private readonly scope: Scope) {}

  survey(): Survey {
    try {
      return this.#surveyWorkspace();
    } catch (error) {
      const answers = new Map([[LAYOUT, JSON.stringify(diagnosticsOf(error))]]);
      return { packages: [], answers };
    }
  }

  /** What a package's last build asked of the disk, with the answers that it got where they are known. */
  recorded({ dir }: Package): readonly (readonly [Probe, string | undefined])[] {
    let recorded = this.#recorded.get(dir);
    if (recorded === undefined) this.#recorded.set(dir, (recorded = this.#readRecords(dir)));
    return recorded;
  }

  /** Call after a build, which leaves new stamps. */
  forget(): void {
    this.#recorded.clear();
  }

  #surveyWorkspace(): Survey {
    const workspace = openWorkspace(this.scope.workspace);
    const { selected } = selectPackages(workspace, this.scope.selection);
    const { order, problems } = resolveDependencies(workspace, selected);
    const involved = [...new Set([...selected, ...order])];
    const packages = involved.filter(({ origin }) => origin === "source");

    const probes = new Set([
      ...filesIn(packages).map((file): Probe => `file:${file}`),
      ...packages.flatMap((pkg) => this.recorded(pkg).map(([probe]) => probe)),
    ]);
    const observer = new Observer(workspace, workspace.env);
    const answers = new Map([...probes].map((probe) => [probe, observer.observe(probe)]));
    answers.set(LAYOUT, JSON.stringify([involved.map(({ dir }) => dir).sort(), problems, workspace.settings]));
    return { packages, answers, observer };
  }

  #readRecords(dir: string): [Probe, string | undefined][] {
    const folder = buildFolder(dir);
    const stamp = loadState<Stamp>(folder.stamp);
    const asked = [stamp?.configuration, stamp?.generation, stamp?.compilation].flatMap(
      (fingerprint) => Object.entries(fingerprint ?? {}) as [Probe, string][],
    );
    // A step that fails leaves no list of what it read, but its errors name the files that need an edit.
    const log = isFile(folder.log) ? readFileSync(folder.log, "utf8") : "";
    const blamed = new Set([...log.matchAll(PLACE_IN_MESSAGE)].map(([, file = ""]): Probe => `file:${resolve(file)}`));
    const ours = [folder.root, cacheFolder(this.scope.workspace.env)];
    return [...asked, ...[...blamed].map((probe): [Probe, undefined] => [probe, undefined])].filter(
      ([probe]) => ON_DISK.test(probe) && !ours.some((each) => isWithin(each, subjectOf(probe))),
    );
  }
}

/** Tests and Makefiles may read any file of a package, and leave no record of which. */
function filesIn(packages: readonly Package[]): string[] {
  const identity = ({ dev, ino }: Stats): string => `${dev} ${ino}`;
  // Our own output may be going to a file in a package.
  const passed = new Set([process.stdout, process.stderr].map(({ fd }) => identity(fstatSync(fd))));
  const buildFolders = new Set(packages.map(({ dir }) => join(dir, "build")));
  const files: string[] = [];
  const pending = packages.map(({ dir }) => dir);
  for (const path of pending) {
    const stats = statOf(path);
    if (stats === undefined || passed.has(identity(stats))) continue;
    if (!stats.isDirectory()) {
      files.push(path);
      continue;
    }
    // Never entering a folder twice makes loops of links harmless.
    passed.add(identity(stats));
    for (const entry of listFolder(path).map((name) => join(path, name))) {
      if (!NOISE.test(basename(entry)) && !buildFolders.has(entry)) pending.push(entry);
    }
  }
  return files;
}
