import { join } from "node:path";
import { diagnosticsOf } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { cacheFolder } from "../system/places.js";
import { readChunks, saveChecked } from "./draft.js";

function entryFor(md5: string, env: NodeJS.ProcessEnv): string {
  return join(cacheFolder(env), "downloads", md5);
}

/** Copies the cached content with this MD5 to `file`. A damaged entry counts as none, and the next fetch mends it. */
export async function restoreFromCache(md5: string, file: string, env: NodeJS.ProcessEnv): Promise<boolean> {
  const entry = entryFor(md5, env);
  return isFile(entry) && (await saveChecked(readChunks(entry), file, md5)) === md5;
}

/** A copy and not a link, so that a change to the package's file cannot reach the cache. */
export async function addToCache(md5: string, file: string, env: NodeJS.ProcessEnv): Promise<void> {
  // A full or read-only cache is no reason to fail a download that has succeeded.
  await saveChecked(readChunks(file), entryFor(md5, env), md5).catch(diagnosticsOf);
}
