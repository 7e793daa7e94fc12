import { fstatSync, type Stats } from "node:fs";
import { basename, join, resolve } from "node:path";
import { diagnosticsOf } from "../../system/diagnostic.js";
import { isWithin, listFolder, statOf, textIfAny } from "../../system/files.js";
import { buildHomes, cacheFolder, type BuildPlace } from "../../system/places.js";
import { resolveDependencies } from "../../workspace/dependency-graph.js";
import { openWorkspace, type WorkspaceOptions } from "../../workspace/open-workspace.js";
import type { Package } from "../../workspace/package.js";
import { buildFolder, isBookkeeping } from "../build-folder.js";
import { carriedFolders } from "../carried/carried-list.js";
import { Observer } from "../freshness/observer.js";
import { factsOf } from "../freshness/fingerprint.js";
import { isAboutPath, keyOf, probe, type Fact, type Probe } from "../freshness/probes.js";
import { loadStamp } from "../freshness/stamp.js";
import { selectPackages, type Selection } from "../plan.js";

export interface Scope {
  readonly workspace: WorkspaceOptions;
  readonly selection: Selection;
}

/** The state, at one moment, of all that a build depends on. */
export interface Survey {
  /** The source packages of the build. */
  readonly packages: readonly Package[];
  /** By `keyOf`. */
  readonly facts: ReadonlyMap<string, Fact>;
  /** Which packages are meant and where their dependencies are, or else why that cannot be told. */
  readonly layout: string;
  /** What gave the answers. There is none when the workspace cannot be opened. */
  readonly observer?: Observer;
}

/** A probe, with the answer that a build got where that is known. */
export type Asked = Probe & { readonly answer?: string };

/** Editors' drafts, caches and logs. One that a build does read is among its stamp's probes. */
const NOISE = /^\.|^#.*#$|~$|\.(pyc|log|tmp|swp|swx)$|^(__pycache__|node_modules|nohup\.out|4913)$/;
/** Before 3.21, CMake gives the compiler paths that are relative to the tree. */
const PLACE_IN_MESSAGE = /(?:^|from |at )((?:\.\.)?\/[^:\n]+):\d+/gm;

/** Looks at every file of the packages, and asks again what their last builds asked. */
export class Surveyor {
  readonly #recorded = new Map<string, readonly Asked[]>();

  constructor(private readonly scope: Scope) {}

  survey(): Survey {
    try {
      return this.#surveyWorkspace();
    } catch (error) {
      return { packages: [], facts: new Map(), layout: JSON.stringify(diagnosticsOf(error)) };
    }
  }

  /** What a package's last build asked of the disk. */
  recorded(pkg: Package): readonly Asked[] {
    const { dir } = pkg;
    let recorded = this.#recorded.get(dir);
    if (recorded === undefined) {
      recorded = [pkg, ...carriedFolders(dir).map((each) => ({ dir: each }))].flatMap((each) =>
        this.#readRecords(each),
      );
      this.#recorded.set(dir, recorded);
    }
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

    // Every file of a package is looked at anyway, and a listing there would also show the noise.
    const isCovered = ({ kind, subject }: Probe): boolean =>
      kind !== "file" && packages.some(({ dir }) => isWithin(dir, subject));
    const probes = [
      ...filesIn(packages).map((file) => probe("file", file)),
      ...packages.flatMap((pkg) => this.recorded(pkg)).filter((each) => !isCovered(each)),
    ];
    const observer = new Observer(workspace, workspace.env);
    const facts = new Map(probes.map((each) => [keyOf(each), observer.fact(each.kind, each.subject)]));
    const layout = JSON.stringify([involved.map(({ dir }) => dir).sort(), problems, workspace.settings]);
    return { packages, facts, layout, observer };
  }

  #readRecords(place: BuildPlace): Asked[] {
    const folder = buildFolder(place);
    const stamp = loadStamp(place);
    const fingerprints = [stamp?.configured?.fingerprint, stamp?.generation, stamp?.compilation, stamp?.installation];
    const asked = fingerprints.flatMap((fingerprint) => (fingerprint ? factsOf(fingerprint) : []));
    // A step that fails leaves no list of what it read, but its errors name the files that need an edit.
    const log = textIfAny(folder.log);
    const blamed = [...log.matchAll(PLACE_IN_MESSAGE)].map(([, file = ""]) =>
      probe("file", resolve(folder.tree, file)),
    );
    const { env } = this.scope.workspace;
    const ours = [folder.root, folder.tree, cacheFolder(env), buildHomes(env)];
    return [...asked, ...blamed].filter(
      (each) => isAboutPath(each) && !ours.some((own) => isWithin(own, each.subject)),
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
      if (!NOISE.test(basename(entry)) && !buildFolders.has(entry) && !isBookkeeping(entry)) pending.push(entry);
    }
  }
  return files;
}
