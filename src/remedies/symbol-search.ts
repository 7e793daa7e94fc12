// Finds the installed library that defines a symbol which a link lacks.
import { basename, join } from "node:path";
import type { CommandOutput } from "../compilers/build-output.js";
import type { LinkProblem } from "../compilers/tool-message.js";
import { libraryFlags } from "../installed/library-flags.js";
import { findSystemLibrary } from "../installed/system-folders.js";
import { librariesWithScope } from "../libraries/find-library.js";
import { isFile } from "../system/files.js";
import { realPath } from "../system/paths.js";
import type { FailureFacts } from "./failure-rule.js";

/** Demanglers differ in their spaces and tags. */
const plain = (symbol: string): string => symbol.replace(/@.*|\[abi:\w+\]|\s/g, "");
const withoutParameters = (symbol: string): string => symbol.replace(/\(.*/, "");

export class SymbolSearch {
  readonly #symbols = new Map<string, Set<string>>();
  readonly #candidates = new Map<string, string[]>();
  #indirect: string[] | undefined;

  constructor(
    private readonly link: CommandOutput,
    private readonly facts: FailureFacts,
  ) {}

  async libraryFor({ name, files }: LinkProblem): Promise<{ library: string; problem: string } | undefined> {
    for (const scope of scopesOf(name)) {
      const file = await this.#definer(name, this.#librariesOf(scope));
      const owner = name.includes("::") ? scope.replace(/::[A-Z].*/, "") : basename(file ?? "");
      if (file) return { library: this.#linkItem(file), problem: `${owner} used to be linked by a dependency` };
    }
    // GNU ld names the library that it found behind another. gold and lld do not look there.
    const isGnuLd = !this.link.text.includes("error: undefined");
    const named = this.link.text.includes("DSO missing") ? files.filter((file) => /\.so[.\d]*$/.test(file)) : [];
    const behind = isGnuLd ? named : (this.#indirect ??= this.facts.indirectLibraries(this.link));
    const file = await this.#definer(name, behind);
    if (file === undefined) return undefined;
    return { library: this.#linkItem(file), problem: `${basename(file)} was linked only through another library` };
  }

  /** The files of the catalog's libraries with this namespace, and of the one that is named after it. */
  #librariesOf(scope: string): string[] {
    const { installation } = this.facts;
    let files = this.#candidates.get(scope);
    if (files !== undefined) return files;
    const flags = librariesWithScope(scope).flatMap((library) => [
      ...(library.links ?? []).map((name) => `-l${name}`),
      // The most basic library, and so the likeliest, is named last.
      ...(libraryFlags(installation, library)?.libs.toReversed() ?? []),
    ]);
    const values = (option: string): string[] =>
      flags.flatMap((flag) => (flag.startsWith(option) ? flag.slice(2) : []));
    const folders = [...values("-L"), ...installation.prefixes.map((prefix) => join(prefix, "lib"))];
    const named = [...values("-l"), scope.replace("::", "_")].flatMap(
      (name) =>
        folders.map((folder) => join(folder, `lib${name}.so`)).find(isFile) ??
        findSystemLibrary(name, installation.env) ??
        [],
    );
    files = [...new Set([...named, ...flags.filter((flag) => flag.startsWith("/"))])];
    this.#candidates.set(scope, files);
    return files;
  }

  async #definer(symbol: string, files: readonly string[]): Promise<string | undefined> {
    const wanted = plain(symbol);
    for (const file of files) if ((await this.#symbolsOf(file)).has(wanted)) return file;
    // The linker may spell a parameter's type in another way than nm.
    return files.find((file) => this.#symbols.get(file)?.has(`${withoutParameters(wanted)}(`));
  }

  async #symbolsOf(file: string): Promise<Set<string>> {
    let symbols = this.#symbols.get(file);
    if (symbols !== undefined) return symbols;
    const table = file.endsWith(".a") ? "--extern-only" : "--dynamic";
    const { stdout } = await this.facts.ask(["nm", table, "--demangle", "--defined-only", file], "/");
    const names = (stdout.match(/(?<=^[\da-f]+ \w ).*/gm) ?? []).map(plain);
    symbols = new Set(names.flatMap((name) => (name.includes("(") ? [name, `${withoutParameters(name)}(`] : name)));
    this.#symbols.set(file, symbols);
    return symbols;
  }

  #linkItem(file: string): string {
    const name = /^lib(.+?)\.(?:so|a$)/.exec(basename(file))?.[1] ?? "";
    const found = findSystemLibrary(name, this.facts.installation.env);
    return found !== undefined && realPath(found) === realPath(file) ? `-l${name}` : file;
  }
}

/** The outer namespaces and classes in a symbol's name, the narrower first. A C function is its own. */
function scopesOf(symbol: string): string[] {
  let name = symbol;
  while (/<[^<>]*>/.test(name)) name = name.replace(/<[^<>]*>/g, "");
  const words = withoutParameters(name).replace(/^.* (?:for|to) /, "");
  return (words.match(/\w+(?:::\w+)*/g) ?? []).reverse().flatMap((word) => {
    const [first = "", second] = word.split("::").map((part) => part.replace(/_\d{6}$/, ""));
    return second === undefined || word.split("::").length < 3 ? [first] : [`${first}::${second}`, first];
  });
}
