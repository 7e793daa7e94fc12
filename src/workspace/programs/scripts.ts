import { closeSync, openSync, readSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { findProgram, isExecutable } from "../../system/files.js";
import { installFolder } from "../../system/places.js";
import { decodeText } from "../../system/text.js";

export function scriptLanguage(file: string): "python" | "javascript" | "other" | undefined {
  const [interpreter] = interpreterOf(file);
  if (interpreter === undefined) {
    if (file.endsWith(".py")) return "python";
    return /\.([cm]?js|m?ts)$/.test(file) ? "javascript" : undefined;
  }
  if (/^python[\d.]*$/.test(basename(interpreter))) return "python";
  return /^(node|nodejs|tsx|ts-node)$/.test(basename(interpreter)) ? "javascript" : "other";
}

/**
 * The command that starts a program. `python` stands in where a script asks for any Python, or for one that is gone.
 * JavaScript and TypeScript run on our own Node. A lost execute bit, a BOM or CRLF line ends do no harm.
 */
export function programCommand(file: string, python: string | undefined): string[] {
  const language = scriptLanguage(file);
  const [interpreter = "python", ...options] = interpreterOf(file);
  if (language === "javascript") {
    const loader = pathToFileURL(join(installFolder, "dist", "modules", "script-loader.js")).href;
    return [process.execPath, "--import", loader, ...options, file];
  }
  if (language === "python" && python !== undefined) {
    const named = /^python3?$/.test(interpreter) ? undefined : findProgram(interpreter, process.env);
    return [named ?? python, ...options, file];
  }
  const shebang = readShebang(file);
  return shebang === undefined || (shebang.clean && isExecutable(file)) ? [file] : [...shebang.words, file];
}

/** The words of a script's `#!` line, and whether the kernel can read that line as it was saved. */
function readShebang(file: string): { words: string[]; clean: boolean } | undefined {
  const bytes = Buffer.alloc(256);
  let length: number;
  try {
    const descriptor = openSync(file, "r");
    length = readSync(descriptor, bytes);
    closeSync(descriptor);
  } catch {
    return undefined; // Starting it will say why it cannot be read.
  }
  const line = /^#!(.+)/.exec(decodeText(bytes.subarray(0, length)));
  if (!line?.[1]) return undefined;
  return { words: line[1].trim().split(/\s+/), clean: bytes.toString().startsWith(`${line[0]}\n`) };
}

/** The interpreter that a script names, and its options, less any `env` before them. */
function interpreterOf(file: string): string[] {
  const words = readShebang(file)?.words ?? [];
  return basename(words[0] ?? "") === "env" ? words.slice(words[1] === "-S" ? 2 : 1) : words;
}
