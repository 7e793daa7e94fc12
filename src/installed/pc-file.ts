import { basename, dirname } from "node:path";
import { shellWords } from "../system/shell.js";
import { readText } from "../system/text.js";
import { isSystemPath } from "./system-folders.js";

/** What a pkg-config file says. Versions in its requirements are not checked. */
export interface PcFile {
  readonly cflags: readonly string[];
  readonly libs: readonly string[];
  readonly requires: readonly string[];
  readonly privateRequires: readonly string[];
}

const IN_PREFIX = /\/lib(64|\/[^/]+-linux-[^/]+)?\/pkgconfig\/[^/]+$/;

export function readPcFile(file: string): PcFile {
  // Paths are put in after words are split, so that one with a space stays whole.
  const [here, ownPrefix] = ["\0", "\x01"];
  const variables = new Map([["pcfiledir", here]]);
  // Debian 13's catkin writes this variable and never defines it, which does no harm only in the system's own prefix.
  if (!isSystemPath(file)) variables.set(`${basename(file, ".pc")}_PREFIX`, ownPrefix);
  const fields = new Map<string, string>();
  for (const line of readText(file).replaceAll("\\\n", "").split("\n")) {
    const [, key, sign, written] = /^\s*([\w.]+)\s*([:=])(.*)$/.exec(line.replace(/(?<!\\)#.*/, "")) ?? [];
    if (key === undefined || written === undefined) continue;
    const value = written.trim().replace(/\$\{([^}]*)\}/g, (_, name: string) => variables.get(name) ?? "");
    if (sign === "=") variables.set(key, value);
    else fields.set(key.toLowerCase(), `${fields.get(key.toLowerCase()) ?? ""} ${value}`);
  }

  const words = (field: string): string[] =>
    shellWords(fields.get(field) ?? "").map((word) =>
      word.replaceAll(here, () => dirname(file)).replaceAll(ownPrefix, () => file.replace(IN_PREFIX, "")),
    );
  const modules = (field: string): string[] =>
    (fields.get(field) ?? "").replace(/[<>=!]+\s*[^\s,]*/g, " ").match(/[^\s,]+/g) ?? [];
  return {
    cflags: words("cflags"),
    libs: words("libs"),
    requires: modules("requires"),
    privateRequires: modules("requires.private"),
  };
}
