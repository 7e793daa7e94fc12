import { closeSync, openSync, readdirSync, readSync, realpathSync, type Dirent } from "node:fs";
import { basename, join, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { fail } from "../system/diagnostic.js";
import { findProgram, isExecutable, isFile, isFolder } from "../system/files.js";
import { installFolder } from "../system/places.js";
import { didYouMean } from "../system/suggest.js";
import { decodeText } from "../system/text.js";
import type { Package } from "./package.js";
import type { Workspace } from "./workspace.js";

/** The files below a folder, through symbolic links, less hidden folders and `node_modules`. */
export function filesBelow(folder: string, visited = new Set<string>()): string[] {
  let entries: Dirent[];
  try {
    const real = realpathSync.native(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return []; // Missing or unreadable.
  }
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isFile() || (entry.isSymbolicLink() && !isFolder(path))) return path;
    return entry.name.startsWith(".") || entry.name === "node_modules" ? [] : filesBelow(path, visited);
  });
}

/** Where catkin puts a package's programs, apart from its other files. */
export function libexecFolders(workspace: Workspace, pkg: Package): string[] {
  // A rosbuild package must not be mistaken for an installed one of its name.
  if (pkg.origin === "source" && pkg.manifest.format === "rosbuild") return [];
  return workspace.prefixes.flatMap((prefix) => ["lib", "libexec"].map((name) => join(prefix, name, pkg.name)));
}

/** A package's programs of this name or relative path, best first. Scripts count even without their execute bit. */
export function findPackagePrograms(workspace: Workspace, pkg: Package, name: string): string[] {
  const candidates = name.includes(sep)
    ? [resolve(pkg.dir, name)]
    : packageFiles(workspace, pkg).filter((file) => basename(file) === name);
  // A build folder can hold stale copies.
  const rank = (file: string): number =>
    2 * Number(relative(pkg.dir, file).startsWith(`build${sep}`)) + Number(!isExecutable(file));
  const programs = candidates.filter(isProgram).sort((a, b) => rank(a) - rank(b));
  const targets = programs.map((file) => realpathSync(file));
  return programs.filter((file, index) => targets.indexOf(realpathSync(file)) === index);
}

/** Fails for a program that `findPackagePrograms` did not find, with the likely reason. */
export function refuseMissingProgram(workspace: Workspace, pkg: Package, name: string): never {
  const files = packageFiles(workspace, pkg);
  const namesake = files.find((file) => basename(file) === name && isFile(file));
  if (namesake) fail(`${namesake} is not executable`, { hint: `give it its execute bit, with "chmod +x"` });
  const programs = files.filter(isExecutable).map((file) => basename(file));
  const unbuilt = `if it is compiled, build it with "tsbuild make ${pkg.name}", or with "tsbuild test" for a test`;
  return fail(`the package ${pkg.name} has no program "${name}"`, {
    hint: didYouMean(name, programs) ?? (pkg.origin === "source" ? unbuilt : undefined),
  });
}

function packageFiles(workspace: Workspace, pkg: Package): string[] {
  return [...libexecFolders(workspace, pkg), pkg.dir].flatMap((folder) => filesBelow(folder));
}

function isProgram(file: string): boolean {
  return isExecutable(file) || (isFile(file) && scriptLanguage(file) !== undefined);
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

/** The interpreter that a script names, and its options, less any `/usr/bin/env` before them. */
function interpreterOf(file: string): string[] {
  const words = readShebang(file)?.words ?? [];
  return basename(words[0] ?? "") === "env" ? words.slice(words[1] === "-S" ? 2 : 1) : words;
}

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
