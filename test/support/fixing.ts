// Runs `tsbuild fix`.
import { noRos } from "./packages.js";

/** Runs `tsbuild fix --json`, and adds what it reports, with the names of the rules that edited. */
export async function fix(ws, args = [], options = {}) {
  const result = await ws.tsbuild(["fix", "--json", ...args], { ...options, env: { ...noRos, ...options.env } });
  const report = result.stdout ? JSON.parse(result.stdout) : { edits: [], reviews: [] };
  return { ...result, ...report, rules: [...new Set(report.edits.map(({ rule }) => rule))].sort() };
}

export const placesOf = (entries) => entries.map(({ file, line }) => `${file.split("/").at(-1)}:${line}`);
