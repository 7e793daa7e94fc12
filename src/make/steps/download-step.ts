import { resolve } from "node:path";
import type { Download } from "../../model/model.js";
import { isFile } from "../../system/files.js";
import { ANY_CONTENT, Ledger } from "../freshness/ledger.js";
import type { Task } from "../task.js";

/** Checks each file's sum, and fetches those that are missing or wrong. Returns whether it fetched any. */
export async function fetchDownloads(task: Task, downloads: readonly Download[]): Promise<boolean> {
  const { pkg, session } = task;
  const { offline, mirrors } = session.settings;
  let fetched = false;
  for (const download of downloads) {
    const { fetchFile } = await import("../../downloads/download.js");
    const file = resolve(pkg.dir, download.file);
    // A file that came with the package, or was put there by hand, is not ours to clean even once we have mended it.
    const isOurs = !isFile(file);
    const result = await task.step("download", download.file, (action, signal) => {
      const onProgress = (text: string): void => session.report({ kind: "action-progress", action, text });
      return fetchFile({ ...download, file }, { offline, mirrors, env: session.env, signal, onProgress });
    });
    if (result === "present") continue;
    if (isOurs) new Ledger(pkg.dir, "downloads").add([[file, ANY_CONTENT]]);
    fetched = true;
  }
  return fetched;
}
