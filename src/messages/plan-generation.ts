import { basename, join } from "node:path";
import { DiagnosticError, diagnosticsOf, fail, formatDiagnostic, type Diagnostic } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { readText } from "../system/text.js";
import { ACTION_BANNER, expandAction } from "./actions.js";
import { MessageCatalog } from "./catalog.js";
import { cppFiles } from "./cpp.js";
import type { Message, Service, Source } from "./definition.js";
import { pythonPackage } from "./python-package.js";
import { pythonRuntime } from "./python-modules.js";
import { typeNames, type Locate } from "./definition-files.js";
import { readSource } from "./parse.js";
import { typescriptDeclarations } from "./typescript.js";

export type Language = "cpp" | "python" | "typescript";

export interface GenerationRequest {
  readonly pkg: { readonly name: string; readonly dir: string };
  /** Absolute files. `messages` may name the files that `actions` expand to, whether or not they exist yet. */
  readonly messages: readonly string[];
  readonly services: readonly string[];
  readonly actions: readonly string[];
  readonly languages: readonly Language[];
  readonly locate: Locate;
  /** The packages it depends on: searched for near matches, and declared in its TypeScript types. */
  readonly dependencies?: readonly string[];
}

export interface Generation extends Definitions {
  /** Content by absolute path. */
  readonly outputs: ReadonlyMap<string, string>;
  /** Every file that the outputs were made from, in any package. */
  readonly inputs: string[];
}

export interface Definitions {
  readonly messages: readonly Message[];
  readonly services: readonly Service[];
}

/** Works out every generated file of a package, and writes nothing. Reports all broken definitions at once. */
export function planGeneration(request: GenerationRequest): Generation {
  const { pkg, languages } = request;
  const expanded = new Map(mapAll(request.actions, (file) => [...expandAction(file)]).flat());
  const { catalog, messages, services } = loadOwn(request, expanded);
  const outputs = new Map([...expanded].map(([name, source]) => expandedFile(pkg.dir, name, source)));
  const inputs = filesOf({ messages, services });

  // rospack adds a package's generated include folders to its exported flags when it sees these.
  if (messages.length > 0) outputs.set(join(pkg.dir, "msg_gen", "generated"), "yes");
  if (services.length > 0) outputs.set(join(pkg.dir, "srv_gen", "generated"), "yes");
  if (languages.includes("cpp")) {
    for (const [path, content] of cppFiles(messages, services)) outputs.set(join(pkg.dir, path), content);
  }
  if (languages.includes("python")) {
    const python = pythonPackage(join(pkg.dir, "src", pkg.name), messages, services);
    for (const [file, content] of python.outputs) outputs.set(file, content);
    inputs.push(...python.kept, ...Object.values(pythonRuntime));
  }
  if (languages.includes("typescript")) {
    const others = loadDependencies(request, catalog);
    const text = typescriptDeclarations(pkg.name, [...messages, ...others.messages], [...services, ...others.services]);
    outputs.set(join(pkg.dir, "msg_gen", "ts", "index.d.ts"), text);
    inputs.push(...filesOf(others));
  }
  return { messages, services, outputs, inputs: [...new Set(inputs)].sort() };
}

function loadOwn(
  { pkg, locate, dependencies, ...files }: GenerationRequest,
  expanded: ReadonlyMap<string, Source>,
): Definitions & { catalog: MessageCatalog } {
  const written = files.messages.filter((file) => !expanded.has(basename(file, ".msg")));
  const sources = [...mapAll(written, (file) => [basename(file, ".msg"), readSource(file)] as const), ...expanded];
  const byType = new Map(sources.map(([name, source]) => [`${pkg.name}/${name}`, source]));
  const catalog = new MessageCatalog((name) => (name === pkg.name ? pkg.dir : locate(name)), {
    packages: dependencies,
    messages: byType,
  });
  const loaders = [
    ...[...byType.keys()].sort().map((type) => () => catalog.message(type)),
    ...[...new Set(files.services)]
      .sort()
      .map((file) => () => catalog.service(`${pkg.name}/${basename(file, ".srv")}`, readSource(file))),
  ];
  const loaded = mapAll(loaders, (load) => load());
  return {
    catalog,
    messages: loaded.filter((each) => "fields" in each),
    services: loaded.filter((each) => "request" in each),
  };
}

/** A dependency's broken definition is for its own build to report, and is left out here. */
function loadDependencies({ dependencies = [], locate }: GenerationRequest, catalog: MessageCatalog): Definitions {
  const load = <T>(kind: "msg" | "srv", read: (type: string) => T): T[] => {
    const types = dependencies.flatMap((pkg) => {
      const dir = locate(pkg);
      return dir === undefined ? [] : typeNames(dir, kind).map((name) => `${pkg}/${name}`);
    });
    return attemptAll(types, read).results;
  };
  return {
    messages: load("msg", (type) => catalog.message(type)),
    services: load("srv", (type) => catalog.service(type)),
  };
}

function expandedFile(dir: string, name: string, source: Source): [string, string] {
  const file = join(dir, "msg", `${name}.msg`);
  if (isFile(file) && !readText(file).startsWith(ACTION_BANNER)) {
    fail(`${basename(source.file)} expands to a message of this name, and this file was not generated`, {
      file,
      hint: "rename the message or the action",
    });
  }
  return [file, source.text];
}

function filesOf({ messages, services }: Definitions): string[] {
  return [...messages, ...services].flatMap((each) => [each, ...each.embedded]).map(({ file }) => file);
}

function attemptAll<T, R>(items: readonly T[], work: (item: T) => R): { results: R[]; problems: Diagnostic[] } {
  const results: R[] = [];
  // A broken message fails each one that embeds it in the same words.
  const problems = new Map<string, Diagnostic>();
  for (const item of items) {
    try {
      results.push(work(item));
    } catch (error) {
      for (const problem of diagnosticsOf(error)) problems.set(formatDiagnostic(problem), problem);
    }
  }
  return { results, problems: [...problems.values()] };
}

function mapAll<T, R>(items: readonly T[], work: (item: T) => R): R[] {
  const { results, problems } = attemptAll(items, work);
  if (problems.length > 0) throw new DiagnosticError(problems);
  return results;
}
