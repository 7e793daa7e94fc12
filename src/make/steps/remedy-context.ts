// What remedies come to in a build: options for single sources and targets, and the files that those name.
import { join } from "node:path";
import { compileOption, type MacroContext } from "../../cmake/context-file.js";
import { remedyOptions, suppliedHeaders, type Remedy } from "../../remedies/remedy.js";
import { suppliedText, underSettings } from "../../remedies/supplied-headers.js";
import { shellCommand } from "../../system/shell.js";
import { checksum } from "../../system/state.js";

/**
 * For cmake/legacy/remedies.cmake, whose lists go in step. `supplied` is the folder for the files, and `lastFlags` are
 * the user's own, which win over a remedy's.
 */
export function remedyContext(
  remedies: readonly Remedy[],
  supplied: string,
  lastFlags: readonly string[],
): MacroContext {
  const ofSources = groups(remedies.filter(({ source }) => source !== undefined)).flatMap((group) => {
    const [{ target = "", source = "" }] = group;
    return sourceOptions(group, supplied, lastFlags).map((word) => ({ target, source, word }));
  });
  const ofTargets = groups(remedies.filter(({ source, target }) => source === undefined && target !== undefined));
  const options = ofTargets.flatMap((group) =>
    remedyOptions(group).map(({ words, language }) => [group[0].target ?? "", compileOption(words, language)] as const),
  );
  const links = ofTargets.flat().flatMap((remedy) => {
    if (remedy.kind === "link") return [[remedy.target ?? "", remedy.library] as const];
    if (remedy.kind !== "replace-library") return [];
    const folder = shellCommand([`-L${libraryFolder(supplied, remedy)}`]).replace(/^'-L/, "-L'");
    return [[remedy.target ?? "", folder] as const];
  });
  return {
    REMEDY_SOURCES: ofSources.map(({ source }) => source),
    REMEDY_SOURCE_TARGETS: ofSources.map(({ target }) => target),
    REMEDY_SOURCE_OPTIONS: ofSources.map(({ word }) => word.replaceAll(">", "$<ANGLE-R>")),
    REMEDY_OPTION_TARGETS: options.map(([target]) => target),
    REMEDY_OPTIONS: options.map(([, option]) => option),
    REMEDY_LINK_TARGETS: links.map(([target]) => target),
    REMEDY_LINK_ITEMS: links.map(([, item]) => item),
    NEWER_VERSIONS: remedies.flatMap((remedy) => (remedy.kind === "newer-version" ? remedy.name : [])),
    OLD_POLICIES: remedies.flatMap((remedy) => (remedy.kind === "policy" ? remedy.policy : [])),
    DECLARED_ORDER: remedies.some((remedy) => remedy.kind === "declared-order"),
  };
}

/** What one source's remedies add to its command. */
export function sourceOptions(remedies: readonly Remedy[], supplied: string, lastFlags: readonly string[]): string[] {
  const headers = suppliedHeaders(remedies);
  const isCxx = remedies.some(({ source }) => !source?.endsWith(".c"));
  return [
    ...(headers.length > 0 ? [`-I${headerFolder(supplied, headers)}`] : []),
    ...remedyOptions(remedies.map((remedy) => withSettings(remedy, supplied))).flatMap(({ words }) => words),
    ...(isCxx ? lastFlags.filter((flag) => /^-(?:W(?!\w,)|f)/.test(flag)) : []),
  ];
}

/** Each file's path follows from its content, so what is supplied to one command is never seen by another. */
export function suppliedFiles(remedies: readonly Remedy[], supplied: string): [file: string, text: string][] {
  const headers = groups(remedies)
    .map(suppliedHeaders)
    .flatMap((names) =>
      names.map((name): [string, string] => [join(headerFolder(supplied, names), name), suppliedText(name)]),
    );
  const others = remedies.flatMap((remedy): [string, string][] => {
    if (remedy.kind === "include" && remedy.settings) return [prelude(remedy.header, remedy.settings, supplied)];
    if (remedy.kind !== "replace-library") return [];
    const script = remedy.successor ? `INPUT(-l${remedy.successor})\n` : "/* Its code is elsewhere now. */\n";
    return [[join(libraryFolder(supplied, remedy), `lib${remedy.name}.so`), script]];
  });
  return [...headers, ...others];
}

/** By what they apply to, in an order that does not depend on which command failed first. */
function groups(remedies: readonly Remedy[]): [Remedy, ...Remedy[]][] {
  const all = new Map<string, [Remedy, ...Remedy[]]>();
  for (const remedy of remedies) {
    const key = `${remedy.target}\0${remedy.source}`;
    all.set(key, [...(all.get(key) ?? []), remedy] as [Remedy, ...Remedy[]]);
  }
  return [...all].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => group);
}

function headerFolder(supplied: string, headers: readonly string[]): string {
  return join(supplied, checksum(Buffer.from(headers.toSorted().join())));
}

function libraryFolder(supplied: string, { name, successor = "" }: { name: string; successor?: string }): string {
  return join(supplied, `${name}-${successor}`);
}

function withSettings(remedy: Remedy, supplied: string): Remedy {
  if (remedy.kind !== "include" || remedy.settings === undefined) return remedy;
  return { ...remedy, header: prelude(remedy.header, remedy.settings, supplied)[0] };
}

function prelude(header: string, settings: readonly string[], supplied: string): [file: string, text: string] {
  const { name, text } = underSettings(header, settings);
  return [join(supplied, name), text];
}
