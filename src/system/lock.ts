import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { createServer, type Server } from "node:net";
import { join, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode } from "./diagnostic.js";
import { foldersUpFrom, realPath } from "./paths.js";

const RETRY_MS = 50;

/**
 * Runs `work` while no other tsbuild on this machine holds the same folder. The lock is a name in Linux's abstract
 * socket space: the kernel frees it however its holder ends, so it can never be left behind.
 */
export async function withLock<T>(
  folder: string,
  { signal, onWait }: { readonly signal: AbortSignal; readonly onWait?: () => void },
  work: () => Promise<T>,
): Promise<T> {
  // The folder need not exist yet.
  const existing = foldersUpFrom(folder).find(existsSync) ?? folder;
  const path = join(realPath(existing), relative(existing, folder));
  const name = `\0tsbuild-${createHash("sha1").update(path).digest("hex")}`;
  let holder = await claim(name);
  if (holder === undefined) onWait?.();
  while (holder === undefined) {
    await sleep(RETRY_MS, undefined, { signal });
    holder = await claim(name);
  }
  try {
    return await work();
  } finally {
    holder.close();
  }
}

function claim(name: string): Promise<Server | undefined> {
  return new Promise((resolve, reject) => {
    const server = createServer((visitor) => visitor.destroy());
    server.once("error", (error) => (errorCode(error) === "EADDRINUSE" ? resolve(undefined) : reject(error)));
    server.listen(name, () => resolve(server));
  });
}
