// Keeps parsed manifests between runs, in one file for each search path. Parsing thousands would take seconds.
import type { Stats } from "node:fs";
import { dirname, join } from "node:path";
import { isSystemError } from "../system/diagnostic.js";
import { listFolder, remove, statOf } from "../system/files.js";
import { memoised } from "../system/memo.js";
import { cacheFolder, selfCommand } from "../system/places.js";
import { checksum } from "../system/state.js";
import { CacheFile } from "./cache-file.js";
import { type Manifest, manifestOf, readManifest, type Reading } from "./manifest.js";

interface Entry extends Reading {
  /** Of the file, taken before it was read. */
  readonly stamp: string;
  /** The variables that its conditions read, with the values that they had. */
  readonly variables: readonly (readonly [name: string, value: string | null])[];
}

const MAX_ENTRIES = 20_000;
const MAX_FILES = 64;

class ManifestCache {
  readonly #entries: CacheFile<Entry>;
  #isSaveDue = false;

  constructor(path: string) {
    // Another build of tsbuild may read the same manifest differently.
    this.#entries = new CacheFile(path, `tsbuild ${stampOf(statOf(selfCommand[1]))}`);
  }

  read(file: string, env: NodeJS.ProcessEnv): Reading {
    const stats = statOf(file);
    const stamp = stampOf(stats);
    const known = this.#entries.get(file);
    if (known?.stamp === stamp && known.variables.every(([name, value]) => (env[name] ?? null) === value)) {
      return known;
    }
    const mayKeep = stats !== undefined && isSettled(stats);
    const names = new Set<string>();
    const reading = readManifest(file, notingReads(env, names));
    if (mayKeep) {
      this.#entries.set(file, { stamp, variables: [...names].map((name) => [name, env[name] ?? null]), ...reading });
      if (!this.#isSaveDue) setImmediate(() => this.#save());
      this.#isSaveDue = true;
    }
    return reading;
  }

  #save(): void {
    this.#isSaveDue = false;
    try {
      this.#entries.save(({ stamp, manifest }) => stamp === stampOf(statOf(manifest.file)), MAX_ENTRIES);
      removeOldest(dirname(this.#entries.path));
    } catch (error) {
      // A cache that cannot be written costs only time.
      if (!isSystemError(error)) throw error;
    }
  }
}

const caches = new Map<string, ManifestCache>();

const cacheFor = memoised((env: NodeJS.ProcessEnv): ManifestCache => {
  const name = checksum(Buffer.from(`${selfCommand[1]}\n${env.ROS_PACKAGE_PATH ?? ""}`));
  const file = join(cacheFolder(env), "manifests", name);
  const cache = caches.get(file) ?? new ManifestCache(file);
  caches.set(file, cache);
  return cache;
});

export function cachedManifest(file: string, env: NodeJS.ProcessEnv): Manifest {
  return manifestOf(cacheFor(env, undefined).read(file, env));
}

/** Unlike the time of modification, the time of change cannot be set back. */
function stampOf(stats: Stats | undefined): string {
  return stats === undefined ? "" : `${stats.ctimeMs} ${stats.size} ${stats.ino}`;
}

/** A file can change twice within one tick of its file system's clock, and keep its stamp. Some tick in seconds. */
function isSettled({ ctimeMs }: Stats): boolean {
  const tickMs = ctimeMs % 1000 === 0 ? 2000 : 20;
  return Date.now() > ctimeMs + tickMs;
}

function notingReads(env: NodeJS.ProcessEnv, names: Set<string>): NodeJS.ProcessEnv {
  const get = (_: object, name: string): string | undefined => {
    names.add(name);
    return env[name];
  };
  return new Proxy({}, { get });
}

function removeOldest(folder: string): void {
  const files = listFolder(folder).map((name) => join(folder, name));
  if (files.length <= MAX_FILES) return;
  const dated = files.map((file) => ({ file, written: statOf(file)?.mtimeMs ?? 0 }));
  for (const { file } of dated.sort((a, b) => b.written - a.written).slice(MAX_FILES)) remove(file);
}
