#!/usr/bin/env node
// Becomes dist/cli.js. Loads the command's chunks with V8's compiled code from the cache, which saves a build with
// nothing to do a sixth of its time. Node has such a cache of its own only from version 22.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { statOf, writeIfChanged } from "../system/files.js";
import { cacheFolder, installFolder } from "../system/places.js";
import { checksum } from "../system/state.js";

/** The chunk of main.ts. The build fills this in. */
declare const MAIN_CHUNK: string;

interface Chunk {
  readonly exports: object;
}
type Wrapped = (exports: object, require: typeof load, module: Chunk, filename: string) => void;

const SUM_LENGTH = 8;

// Compiled code suits one build of Node. A chunk's name holds the hash of its text.
const node = [process.version, process.arch, statOf(process.execPath)?.size].join("-");
const folder = join(cacheFolder(process.env), "code", node);
const chunks = new Map<string, Chunk>();
const uncached = new Map<string, Script>();

function load(name: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  if (!name.startsWith("./")) return require(name);
  let chunk = chunks.get(name);
  if (chunk === undefined) {
    chunks.set(name, (chunk = { exports: {} }));
    const filename = join(__dirname, name);
    const text = `(function (exports, require, module, __filename) {${readFileSync(filename, "utf8")}\n})`;
    const script = new Script(text, { filename, cachedData: cachedCode(name) });
    if (script.cachedDataRejected !== false) uncached.set(name, script);
    (script.runInThisContext() as Wrapped)(chunk.exports, load, chunk, filename);
  }
  return chunk.exports;
}

/** V8 does not notice damage, and would crash on it. */
function cachedCode(name: string): Buffer | undefined {
  try {
    const bytes = readFileSync(join(folder, name));
    const code = bytes.subarray(SUM_LENGTH);
    return sumOf(code).equals(bytes.subarray(0, SUM_LENGTH)) ? code : undefined;
  } catch {
    return undefined;
  }
}

function sumOf(code: Buffer): Buffer {
  return Buffer.from(checksum(code).padStart(SUM_LENGTH));
}

// By now V8 has also compiled the functions that were called.
process.on("exit", () => {
  try {
    for (const [name, script] of uncached) {
      const code = script.createCachedData();
      writeIfChanged(join(folder, name), Buffer.concat([sumOf(code), code]));
    }
  } catch {
    // With no cache, each run compiles for itself.
  }
});

/** The version that is needed, if this Node is older. */
function wantedNode(): string | undefined {
  const text = readFileSync(join(installFolder, "package.json"), "utf8");
  const oldest = (JSON.parse(text) as { engines: { node: string } }).engines.node.replace(">=", "");
  return process.versions.node.localeCompare(oldest, "en", { numeric: true }) < 0 ? oldest : undefined;
}

// Some commands do work on an older Node, so none is refused. The others fail in ways that do not point to it.
process.on("uncaughtExceptionMonitor", () => {
  if (wantedNode()) process.exit(1);
});
process.on("exit", (status) => {
  const wanted = status !== 0 && wantedNode();
  if (wanted)
    process.stderr.write(`error: tsbuild needs Node ${wanted} or later, and this is ${process.versions.node}\n`);
});
try {
  load(MAIN_CHUNK);
} catch (error) {
  // Node 10 lacks the event above.
  if (wantedNode()) process.exit(1);
  throw error;
}
