// The licences of the bundled libraries, which travel with their code.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Holds NAME.txt for each library that is published without its licence. */
const keptNotices = fileURLToPath(new URL("notices", import.meta.url));

/** The text of LICENSES.txt for a bundle of these files. Throws if a library has no notice. */
export function licenceNotices(files) {
  const folders = new Set(
    files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []).map((each) => resolve(each)),
  );
  // A library may come as a bundle itself, as tar does, and then no file's path shows what is inside.
  for (const folder of folders) {
    for (const name of Object.keys(manifestOf(folder).dependencies ?? {})) folders.add(findLibrary(name, folder));
  }
  const notices = new Set([...folders].map(noticeOf));
  return [...notices].sort().join(`\n${"-".repeat(80)}\n`);
}

function manifestOf(folder) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** Searches as Node does. Its own resolver would refuse a library that does not export its package.json. */
function findLibrary(name, from) {
  const folder = join(from, "node_modules", name);
  if (existsSync(folder)) return folder;
  if (dirname(from) === from) throw new Error(`${name} is not installed: run "npm ci"`);
  return findLibrary(name, dirname(from));
}

function noticeOf(folder) {
  const { name } = manifestOf(folder);
  const own = readdirSync(folder).filter((file) => /^(licen[cs]e|copying)/i.test(file));
  const kept = join(keptNotices, `${name}.txt`);
  if (own.length === 0 && !existsSync(kept)) {
    throw new Error(`${name} is bundled, and has no licence file in ${folder}: put its notice in ${kept}`);
  }
  const files = own.length > 0 ? own.map((file) => join(folder, file)) : [kept];
  return [name, ...files.map((file) => readFileSync(file, "utf8"))].join("\n\n");
}
