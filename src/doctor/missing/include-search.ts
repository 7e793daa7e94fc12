// Follows a source's #include lines through the workspace's headers, along the search path of its compile.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { maskCpp } from "../../generate/infer/code-mask.js";
import type { Place } from "../../system/diagnostic.js";
import { isFile } from "../../system/files.js";
import { memoised } from "../../system/memo.js";

export interface Include extends Place {
  readonly header: string;
  readonly isQuoted: boolean;
  /** Under an `#if` other than a guard, in its own file or on the way there. */
  readonly isConditional: boolean;
}

/** The files as they will be when the compiler runs. */
export class FutureFiles {
  /** By path, the text of the headers that the build generates. */
  readonly generated = new Map<string, string>();
  /** The folders in which dynamic_reconfigure writes, under names that only its scripts know. */
  readonly configFolders: string[] = [];

  has(path: string): boolean {
    const isConfig = path.endsWith("Config.h") && this.configFolders.some((folder) => path.startsWith(`${folder}/`));
    return isConfig || this.generated.has(path) || exists(this, path);
  }
}

const exists = memoised((_: FutureFiles, path: string) => isFile(path));

const includesIn = memoised((files: FutureFiles, file: string): Include[] => {
  let text = files.generated.get(file);
  try {
    text ??= readFileSync(file, "latin1");
  } catch {
    return []; // The compiler will say why.
  }
  const lines = maskCpp(text.replace(/^\xef\xbb\xbf/, "").replace(/\r\n?/g, "\n")).replaceAll("\0", " ");
  const plain = text.replace(/^\xef\xbb\xbf/, "").replace(/\r\n?/g, "\n");
  const directives = [...lines.matchAll(/^[ \t]*#[ \t]*(\w+)[ \t]*(.*)/gm)];
  const includes: Include[] = [];
  const isGuard: boolean[] = [];
  for (const [index, { 0: whole, 1: name = "", 2: rest = "", index: offset }] of directives.entries()) {
    const [, nextName, nextRest] = directives[index + 1] ?? [];
    if (name.startsWith("if"))
      isGuard.push(index === 0 && name === "ifndef" && nextName === "define" && nextRest?.trim() === rest.trim());
    else if (name.startsWith("el")) isGuard.fill(false, -1);
    else if (name === "endif") isGuard.pop();
    const [, opening, header] = (name === "include" && /^([<"])([^>"]+)[>"]/.exec(rest)) || [];
    if (header === undefined) continue;
    // The mask has blotted the line ends within comments too.
    const line = plain.slice(0, offset + whole.indexOf("#")).split("\n").length;
    includes.push({ file, line, header, isQuoted: opening === '"', isConditional: isGuard.includes(false) });
  }
  return includes;
});

export interface Search {
  readonly files: FutureFiles;
  /** It may grow during a search. */
  readonly folders: readonly string[];
  /** The includes of an installed header are not followed. */
  readonly isInstalled: (file: string) => boolean;
  /** Hears of a header that is in none of the folders. Says whether to look again. */
  readonly onMissing: (include: Include) => boolean;
}

export function findHeader(
  { files, folders }: Search,
  header: string,
  beside: readonly string[] = [],
): string | undefined {
  for (const folder of [...beside, ...folders]) {
    const path = resolve(folder, header);
    if (files.has(path)) return path;
  }
  return undefined;
}

/** `seen` spares the headers that another source of the target has led to, with whether that was under a condition. */
export function followIncludes(search: Search, source: string, seen: Map<string, boolean>): void {
  const waiting: [file: string, isConditional: boolean][] = [[source, false]];
  for (const [file, isConditional] of waiting) {
    if (seen.get(file) === false || seen.get(file) === isConditional) continue;
    seen.set(file, isConditional);
    for (const own of includesIn(search.files, file)) {
      const include = { ...own, isConditional: isConditional || own.isConditional };
      const find = (): string | undefined => findHeader(search, own.header, own.isQuoted ? [dirname(file)] : []);
      const found = find() ?? (search.onMissing(include) ? find() : undefined);
      if (found !== undefined && !search.isInstalled(found)) waiting.push([found, include.isConditional]);
    }
  }
}
