import { join } from "node:path";
import { isFile } from "../system/files.js";
import { pathEntries } from "../system/paths.js";
import { memoised } from "../system/memo.js";
import { type PcFile, readPcFile } from "./pc-file.js";
import { libraryFolders } from "./prefixes.js";
import { SYSTEM_INCLUDE, SYSTEM_PREFIX, SYSTEM_PREFIXES } from "./system-folders.js";

// The files are read here because a build with nothing to do has no time to start pkg-config, which may not be there.

/** Where to look; a workspace is one. */
export interface Installation {
  readonly env: NodeJS.ProcessEnv;
  readonly prefixes: readonly string[];
  readonly signal?: AbortSignal;
}

export interface LibraryFlags {
  readonly cflags: readonly string[];
  readonly libs: readonly string[];
}

export interface ModuleFlags extends LibraryFlags {
  /** The modules that were asked for or required, and have no file. */
  readonly missing: readonly string[];
}

/** Options whose value is the next word, and stays with them. */
const TAKES_VALUE = /^-(isystem|idirafter|iquote|include|framework|Xlinker|[ILlDU])$/;

/** Options that mean the same wherever they stand. Any other may belong with its neighbours, as in `-Wl,-rpath -Wl,dir`. */
const STANDS_ALONE = /^-([ILlDUf]|W(?![alp],)|m(?!llvm)|pthread$|std=|isystem|idirafter|iquote)|^\/.*\.(a|so[.\d]*)$/;

/** An option with its value. Of fragments with the same key, one is enough. */
interface Fragment {
  readonly text: string;
  readonly key: string;
}

/** A PKG_CONFIG_PATH that reaches the installed prefixes, as if they had been sourced. */
export function pkgConfigPath({ env, prefixes }: Installation): string[] {
  const added = prefixes.filter((prefix) => !SYSTEM_PREFIXES.includes(prefix)).flatMap(pcFolders);
  return [...new Set([...pathEntries(env.PKG_CONFIG_PATH), ...added])];
}

const loadModule = memoised((installation: Installation, name: string): PcFile | undefined => {
  const { PKG_CONFIG_LIBDIR } = installation.env;
  const defaults =
    PKG_CONFIG_LIBDIR === undefined ? SYSTEM_PREFIXES.flatMap(pcFolders) : pathEntries(PKG_CONFIG_LIBDIR);
  const file = [...pkgConfigPath(installation), ...defaults].map((folder) => join(folder, `${name}.pc`)).find(isFile);
  return file === undefined ? undefined : readPcFile(file);
});

export function hasModule(installation: Installation, name: string): boolean {
  return loadModule(installation, name) !== undefined;
}

/** What `pkg-config --cflags` and `pkg-config --libs` give for a module. */
export const moduleFlags = memoised((installation: Installation, name: string): ModuleFlags => {
  const missing = new Set<string>();
  const gather = (field: "cflags" | "libs"): string[] => {
    const gathered = new Map<string, Fragment[]>();
    const visit = (module: string): Fragment[] => {
      const known = gathered.get(module);
      if (known !== undefined) return known;
      gathered.set(module, []); // Modules may require each other.
      const pc = loadModule(installation, module);
      if (pc === undefined) missing.add(module);
      if (pc === undefined) return [];
      const required = field === "cflags" ? [...pc.requires, ...pc.privateRequires] : pc.requires;
      const all = withoutRepeats([...fragments(module, pc[field]), ...required.flatMap(visit)]);
      gathered.set(module, all);
      return all;
    };
    return forThisSystem(
      visit(name).map(({ text }) => text),
      installation.env,
    ).flatMap((fragment) => fragment.split("\0"));
  };
  return { cflags: gather("cflags"), libs: gather("libs"), missing: [...missing] };
});

export function joinFlags(parts: readonly LibraryFlags[]): LibraryFlags {
  return { cflags: parts.flatMap(({ cflags }) => cflags), libs: parts.flatMap(({ libs }) => libs) };
}

export function pcFolders(prefix: string): string[] {
  return [...libraryFolders(prefix), join(prefix, "share")].map((folder) => join(folder, "pkgconfig"));
}

/** Joins each option to its value, with a NUL where they must stay two words. */
function fragments(module: string, words: readonly string[]): Fragment[] {
  const joined: string[] = [];
  for (const word of words) {
    const last = joined.at(-1) ?? "";
    if (TAKES_VALUE.test(last)) joined[joined.length - 1] = last.length === 2 ? last + word : `${last}\0${word}`;
    else joined.push(word);
  }
  const libraries = joined.filter((text) => text.startsWith("-l"));
  // Then the libraries' places matter too: between --whole-archive and its end, or twice because they need each other.
  const isOrdered = joined.some((text) => !STANDS_ALONE.test(text)) || new Set(libraries).size < libraries.length;
  const isFree = (text: string): boolean => STANDS_ALONE.test(text) && !(isOrdered && /^(-l|\/)/.test(text));
  return joined.map((text, index) => ({ text, key: isFree(text) ? text : `${module} ${index}` }));
}

/** A search folder counts where it first stands, and anything else where it last does. */
function withoutRepeats(all: readonly Fragment[]): Fragment[] {
  const numbered = all.map(({ key }, index) => [key, index] as const);
  const [first, last] = [new Map(numbered.toReversed()), new Map(numbered)];
  return all.filter(({ text, key }, index) => (/^-([IL]|isystem)/.test(text) ? first : last).get(key) === index);
}

/** Leaves out the folders that the compiler searches anyway, and moves the rest into the sysroot. */
function forThisSystem(all: readonly string[], env: NodeJS.ProcessEnv): string[] {
  const includes = [
    ...pathEntries(env.PKG_CONFIG_SYSTEM_INCLUDE_PATH ?? SYSTEM_INCLUDE),
    ...[env.CPATH, env.C_INCLUDE_PATH, env.CPLUS_INCLUDE_PATH].flatMap(pathEntries),
  ];
  const libraries = [
    ...pathEntries(env.PKG_CONFIG_SYSTEM_LIBRARY_PATH ?? ["/", SYSTEM_PREFIX].flatMap(libraryFolders).join(":")),
    ...pathEntries(env.LIBRARY_PATH),
  ];
  const implied = new Set([
    ...(env.PKG_CONFIG_ALLOW_SYSTEM_CFLAGS === undefined ? includes.map((folder) => `-I${folder}`) : []),
    ...(env.PKG_CONFIG_ALLOW_SYSTEM_LIBS === undefined ? libraries.map((folder) => `-L${folder}`) : []),
  ]);
  return all
    .map((fragment) => fragment.replace(/^-[IL](?=\/)/, (option) => option + (env.PKG_CONFIG_SYSROOT_DIR ?? "")))
    .filter((fragment) => !implied.has(fragment));
}
