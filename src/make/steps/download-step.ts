import { resolve } from "node:path";
import type { FetchOptions } from "../../downloads/download.js";
import type { Download } from "../../model/model.js";
import type { Task } from "../task.js";

/** Checks each file's sum, and fetches those that are missing or wrong. Returns whether it fetched any. */
export async function fetchDownloads(task: Task, downloads: readonly Download[]): Promise<boolean> {
  const { pkg, session } = task;
  const { offline, mirrors } = session.settings;
  let fetched = false;
  for (const download of downloads) {
    const { fetchFile } = await import("../../downloads/download.js");
    const file = resolve(pkg.dir, download.file);
    const ledger = task.ledger("downloads");
    const guard: FetchOptions["guard"] = (files, work) => ledger.guard(files, work);
    const result = await task.step("download", download.file, (action, signal) => {
      const onProgress = (text: string): void => session.report({ kind: "action-progress", action, text });
      return fetchFile({ ...download, file }, { offline, mirrors, env: session.env, signal, onProgress, guard });
    });
    fetched ||= result === "fetched";
  }
  return fetched;
}
