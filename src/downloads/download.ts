import { renameSync } from "node:fs";
import { basename, isAbsolute, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { diagnosticsOf, fail } from "../system/diagnostic.js";
import { isFile, isFolder } from "../system/files.js";
import { cacheFolder } from "../system/places.js";
import { md5OfFile, readChunks, saveChecked } from "./draft.js";
import { transfer, TransferError } from "./transfer.js";

export interface Wanted {
  readonly url: string;
  /** Absolute. */
  readonly file: string;
  readonly md5?: string;
}

/** A URL that starts with `from` is fetched from `to`, a URL or an absolute folder, instead. */
export interface Mirror {
  readonly from: string;
  readonly to: string;
}

export interface FetchOptions {
  readonly offline?: boolean;
  readonly mirrors?: readonly Mirror[];
  readonly env: NodeJS.ProcessEnv;
  readonly signal?: AbortSignal;
  readonly onProgress?: (text: string) => void;
  /** Runs the part of the work that writes or replaces these files. */
  readonly guard?: (files: readonly string[], work: () => Promise<void>) => Promise<void>;
}

const RETRY_PAUSES_MS = [250, 1000];
const DEFAULT_TIMEOUT_S = 15;
const PROGRESS_INTERVAL_MS = 1000;

/** Makes sure that the file is there and has its MD5: as it is, from the cache, or from its URL. */
export async function fetchFile(request: Wanted, options: FetchOptions): Promise<"present" | "fetched"> {
  const wanted = { ...request, md5: request.md5?.toLowerCase() || undefined };
  const { file, md5 } = wanted;
  if (md5 !== undefined && !/^[0-9a-f]{32}$/.test(md5)) {
    fail(`"${request.md5}" is not an MD5 sum`, { file, hint: "give the 32 hexadecimal digits that md5sum prints" });
  }
  if (isFolder(file)) fail("a download belongs here, and this is a folder", { file, hint: "name a file inside it" });
  const found = isFile(file) && md5 !== undefined ? await md5OfFile(file) : undefined;
  if (isFile(file) && found === md5) return "present";
  const work = (): Promise<void> => replace(wanted, found, options);
  await (options.guard?.([file, `${file}.mismatch`], work) ?? work());
  return "fetched";
}

/** `found` is the sum of the wrong file that is there now, if one is. */
async function replace(wanted: Wanted, found: string | undefined, options: FetchOptions): Promise<void> {
  const { file, md5 } = wanted;
  if (md5 !== undefined && (await restoreFromCache(md5, file, options.env))) return;
  // A file on disk with the wrong sum has used up the first of the two tries.
  const problem = await download(wanted, found === undefined ? 2 : 1, options);
  if (problem !== undefined) giveUp(wanted, problem, found);
  if (md5 !== undefined) await addToCache(md5, file, options.env);
}

/** Resolves to what went wrong, if anything did. */
async function download(wanted: Wanted, tries: number, options: FetchOptions): Promise<string | undefined> {
  const address = mirrored(wanted.url, options.mirrors ?? []);
  const shown = withoutPassword(address === wanted.url ? address : `${wanted.url} from its mirror ${address}`);
  if (!URL.canParse(address)) return `cannot download ${shown}: it is not a full URL`;
  const url = new URL(address);
  if (options.offline && url.protocol !== "file:") return `cannot download ${shown}: tsbuild is offline`;
  try {
    for (let attempt = 1; ; attempt++) {
      options.onProgress?.(`downloading ${shown}`);
      const actual = await saveWithRetries(url, wanted, options);
      if (wanted.md5 === undefined || actual === wanted.md5) return undefined;
      if (attempt === tries) return `MD5 mismatch for ${shown}: expected ${wanted.md5}, got ${actual}`;
    }
  } catch (error) {
    if (options.signal?.aborted) fail(`the download of ${shown} was interrupted`);
    if (error instanceof TransferError) return `cannot download ${shown}: ${error.message}`;
    throw error;
  }
}

async function saveWithRetries(url: URL, { file, md5 }: Wanted, options: FetchOptions): Promise<string> {
  const save = (): Promise<string> => saveChecked(withProgress(url, basename(file), options), file, md5);
  for (const pause of RETRY_PAUSES_MS) {
    try {
      return await save();
    } catch (error) {
      if (!(error instanceof TransferError && error.worthRetrying)) throw error;
      options.onProgress?.(`${basename(file)}: ${error.message}; trying again`);
      await sleep(pause, undefined, { signal: options.signal });
    }
  }
  return save();
}

async function* withProgress(
  url: URL,
  name: string,
  { env, signal, onProgress }: FetchOptions,
): AsyncGenerator<Buffer> {
  let total = "";
  let received = 0;
  let reportedAt = Date.now();
  const onSize = (bytes: number): void => void (total = ` of ${formatSize(bytes)}`);
  const report = (): void => onProgress?.(`${name}: ${formatSize(received)}${total}`);
  for await (const chunk of transfer(url, { env, signal, timeoutMs: timeoutSeconds(env) * 1000, onSize })) {
    received += chunk.length;
    if (Date.now() - reportedAt >= PROGRESS_INTERVAL_MS) {
      reportedAt = Date.now();
      report();
    }
    yield chunk;
  }
  report();
}

function giveUp({ url, file, md5 }: Wanted, problem: string, found: string | undefined): never {
  let message = problem;
  if (found !== undefined) {
    // Nothing may go on to use the wrong content, but it may be somebody's only copy.
    renameSync(file, `${file}.mismatch`);
    message += `; the file on disk had MD5 ${found}, not ${md5}, and is now ${basename(file)}.mismatch`;
  }
  const sum = md5 === undefined ? "" : ` (MD5 ${md5})`;
  const folder = withoutPassword(url.slice(0, url.lastIndexOf("/") + 1)) || "FROM";
  return fail(message, { hint: `put the file${sum} at ${file} by hand, or name a copy with --mirror ${folder}=URL` });
}

function mirrored(url: string, mirrors: readonly Mirror[]): string {
  const [mirror] = mirrors.filter(({ from }) => url.startsWith(from)).sort((a, b) => b.from.length - a.from.length);
  if (mirror === undefined) return url;
  const base = isAbsolute(mirror.to) ? pathToFileURL(mirror.to).href : mirror.to;
  const rest = url.slice(mirror.from.length);
  // People write folders with and without their last slash.
  const atSlash = mirror.from.endsWith("/") || rest.startsWith("/");
  return atSlash ? `${base.replace(/\/$/, "")}/${rest.replace(/^\//, "")}` : base + rest;
}

function timeoutSeconds({ TSBUILD_DOWNLOAD_TIMEOUT: setting }: NodeJS.ProcessEnv): number {
  if (!setting) return DEFAULT_TIMEOUT_S;
  if (/^[1-9]\d{0,5}$/.test(setting)) return Number(setting);
  return fail(`TSBUILD_DOWNLOAD_TIMEOUT is "${setting}"`, { hint: "give a whole number of seconds, 1 or more" });
}

function withoutPassword(text: string): string {
  return text.replace(/(:\/\/[^/:@]*):[^/@]*@/g, "$1:***@");
}

function formatSize(bytes: number): string {
  if (bytes < 1e3) return `${bytes} bytes`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function entryFor(md5: string, env: NodeJS.ProcessEnv): string {
  return join(cacheFolder(env), "downloads", md5);
}

/** Copies the cached content with this MD5 to `file`. A damaged entry counts as none, and the next fetch mends it. */
async function restoreFromCache(md5: string, file: string, env: NodeJS.ProcessEnv): Promise<boolean> {
  const entry = entryFor(md5, env);
  return isFile(entry) && (await saveChecked(readChunks(entry), file, md5)) === md5;
}

/** A copy and not a link, so that a change to the package's file cannot reach the cache. */
async function addToCache(md5: string, file: string, env: NodeJS.ProcessEnv): Promise<void> {
  // A full or read-only cache is no reason to fail a download that has succeeded.
  await saveChecked(readChunks(file), entryFor(md5, env), md5).catch(diagnosticsOf);
}
