// Asks apt-file, where it is installed and has its index, which Debian packages hold a file.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findProgram, remove } from "../system/files.js";
import { briefOutput } from "../system/process/process.js";

export interface PackagedFile {
  readonly debian: string;
  readonly path: string;
}

/** Every index has it, so an answer without it comes from none. */
const ALWAYS_THERE = "/include/stdio.h";

const answers = new Map<string, readonly PackagedFile[] | undefined>();

/** The files whose paths end in one of these. Undefined if apt-file cannot say. One search takes a second or more. */
export function packagedFiles(endings: readonly string[], env: NodeJS.ProcessEnv): PackagedFile[] | undefined {
  const unasked = endings.filter((ending) => !answers.has(ending));
  if (unasked.length > 0) {
    const found = search([...unasked, ALWAYS_THERE], env);
    const hasIndex = found.some(({ path }) => path.endsWith(ALWAYS_THERE));
    for (const ending of unasked) {
      answers.set(ending, hasIndex ? found.filter(({ path }) => path.endsWith(ending)) : undefined);
    }
  }
  const known = endings.map((ending) => answers.get(ending));
  return known.includes(undefined) ? undefined : known.flatMap((files) => files ?? []);
}

function search(patterns: readonly string[], env: NodeJS.ProcessEnv): PackagedFile[] {
  const program = findProgram("apt-file", env);
  if (program === undefined) return [];
  const folder = mkdtempSync(join(tmpdir(), "tsbuild-apt-file-"));
  try {
    const list = join(folder, "patterns");
    writeFileSync(list, `${patterns.join("\n")}\n`);
    const output = briefOutput([program, "search", "--substring-match", "--from-file", list], env) ?? "";
    return [...output.matchAll(/^([a-z\d][\w.+-]*): (\/.*)$/gm)].map(([, debian = "", path = ""]) => ({
      debian,
      path,
    }));
  } finally {
    remove(folder);
  }
}
