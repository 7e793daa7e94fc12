// Writes down what a remedy has found to work, in the file where it belongs.
import { basename, join } from "node:path";
import { legalTargetName } from "../../cmake/configure.js";
import { KNOWN_LIBRARIES } from "../../libraries/known-libraries.js";
import { cmakeArgument } from "../../listfiles/syntax.js";
import { effectOf, type Remedy } from "../../remedies/remedy.js";
import { dependencyOrder } from "../../workspace/dependency-graph.js";
import { fix, review, type Finding, type Fix, type Project } from "../fix-rule.js";
import { cppSources } from "../ports/error-wording.js";
import { addBelow, cmakeCalls, removal } from "../text/cmake-calls.js";
import { blockAround, matchesIn, statementAround } from "../text/cpp-code.js";
import { includesOf } from "../text/include-lines.js";
import { insert, replace, spotAtLine, textOf, type Edit, type Source, type Span, type Spot } from "../text/source.js";
import { libraryEdits } from "./build-file-passes.js";
import { includeFixes } from "./include-rules.js";

type Of<Kind> = Extract<Remedy, { kind: Kind }>;

const literal = (text: string): string => text.replace(/\W/g, "\\$&");

function placesOf({ causes }: Remedy, project: Project): (Spot & { cause: string })[] {
  return causes.flatMap(({ file, line, text }) => {
    const source = file === undefined ? undefined : project.read(file);
    return source === undefined || line === undefined ? [] : { ...spotAtLine(source, line), cause: text };
  });
}

function matchesWithin(source: Source, { start, end }: Span, pattern: RegExp): Span[] {
  return [...source.text.slice(start, end).matchAll(pattern)].map(({ 0: text, index }) => ({
    start: start + index,
    end: start + index + text.length,
  }));
}

function included(remedy: Of<"include">, project: Project): Fix[] {
  const { header, problem, source: unit } = remedy;
  if (header.startsWith("tsbuild/")) return [];
  const places: Spot[] = placesOf(remedy, project);
  // An error in a library's header means that the source must include this before that.
  const source = places.length === 0 && unit !== undefined ? project.read(unit) : undefined;
  const first = source && includesOf(source)[0];
  if (source && first) places.push({ source, offset: first.start });
  return places.flatMap((at) => includeFixes(at, header, `${problem}: including <${header}>`, project));
}

function linked({ library, target }: Of<"link">, project: Project): Edit[] {
  const { calls, values } = cmakeCalls(project);
  const name = library.replace(/^-l(?!:)/, "");
  const own = calls.filter(({ args }) =>
    values(args[0] ?? "").some((each) => legalTargetName(each) === target || each === target),
  );
  const links = own.filter((call) => call.name === "target_link_libraries");
  const declaration = own.find((call) => /add_(?:executable|library|gtest)/.test(call.name));
  // A path holds only on this machine.
  if (declaration === undefined || name.includes("/") || links.some(({ args }) => args.slice(1).includes(name)))
    return [];
  const last = links.findLast(
    ({ source, blocks }) => source === declaration.source && blocks.length <= declaration.blocks.length,
  );
  const word = last?.words.at(-1);
  if (last === undefined || word === undefined)
    return [addBelow(declaration, [`target_link_libraries(${declaration.args[0]} ${name})`])];
  return [
    insert(last.source, word.end, `${/\n[ \t]*$/.exec(last.command.args.at(-1)?.lead ?? "")?.[0] ?? " "}${name}`),
  ];
}

function relinked({ name, successor }: Of<"replace-library">, project: Project): Edit[] {
  const { workspace, pkg, read } = project;
  const change = (source: Source, span: Span, text?: string): Edit =>
    text ? replace(source, span, text) : removal(source, span);
  const flags = (source: Source, span: Span): Edit[] =>
    matchesWithin(source, span, new RegExp(`(?<![\\w-])-l${literal(name)}(?![\\w.+-])`, "g")).map((flag) =>
      change(source, flag, successor && `-l${successor}`),
    );
  const inCMake = cmakeCalls(project).calls.flatMap((call) => {
    const { source, words } = call;
    if (!/link|^set$|^list$|_properties$/.test(call.name)) return [];
    const short = (library: string): string =>
      call.name === "rosbuild_link_boost" ? library.replace(/^boost_/, "") : library;
    const named = words
      .slice(call.name === "link_libraries" ? 0 : 1)
      .filter(({ text }) => text.replace(/^"?(?:-l)?|"$/g, "") === short(name));
    if (named.length === 0) return words.flatMap((word) => flags(source, word));
    if (successor === undefined && call.name.includes("link") && words.length === 2) return removal(source, call);
    return named.map((word) => change(source, word, successor && word.text.replace(short(name), short(successor))));
  });
  const manifests = dependencyOrder(workspace, [pkg]).flatMap(({ dir }) => read(join(dir, "manifest.xml")) ?? []);
  const exported = manifests.flatMap((source) =>
    matchesWithin(source, { start: 0, end: source.text.length }, /\blflags\s*=\s*(?:"[^"]*"|'[^']*')/g).flatMap(
      (span) => flags(source, span),
    ),
  );
  return [...inCMake, ...exported];
}

function newerStandard({ standard }: Of<"standard">, project: Project): Edit[] {
  const year = standard.slice(-2);
  const older = new RegExp(`(?<=-std=(?:c|gnu)\\+\\+)(?:98|03|0x|11${year === "17" ? "|1y|14" : ""})\\b`, "g");
  return cmakeCalls(project).calls.flatMap(({ source, name, args, words }) => {
    if (/^(?:message|check_)/.test(name)) return [];
    return words.flatMap((word, index) => {
      const isProperty = /CXX_STANDARD$/.test(args[index - 1] ?? "") && /^(?:98|11|14)$/.test(word.text);
      if (isProperty) return replace(source, word, year);
      return [
        ...matchesWithin(source, word, older).map((span) => replace(source, span, year)),
        ...matchesWithin(source, word, /(?<![\w-])-ansi\b/g).map((span) => replace(source, span, `-std=c++${year}`)),
      ];
    });
  });
}

function anyVersion({ name, wanted }: Of<"newer-version">, project: Project): Edit[] {
  return cmakeCalls(project).calls.flatMap(({ source, name: command, args, words }) => {
    const isIt = command === "find_package" && args[0] === name && args[1]?.replaceAll('"', "") === wanted;
    return words
      .filter(({ text }, index) => isIt && (index === 1 || text === "EXACT"))
      .map((word) => removal(source, word));
  });
}

function searchedFolder(folder: string, { causes }: Remedy, project: Project): Edit[] {
  const library = KNOWN_LIBRARIES.find(({ includeSubfolder }) => includeSubfolder === basename(folder));
  const byModule = library ? libraryEdits(project, library, false) : [];
  // A folder's path holds only on this machine, and its name wherever the library is.
  const loose = causes.flatMap(({ name = "/" }) => (name.includes("/") ? [] : name));
  const lines = cppSources(project).flatMap((source) =>
    includesOf(source).flatMap(({ header, start }) =>
      loose.includes(header) ? insert(source, start + 1, `${basename(folder)}/`) : [],
    ),
  );
  if (byModule.length === 0 && lines.length > 0) return lines;
  const { calls } = cmakeCalls(project);
  const start = calls.find(({ name }) => name === "rosbuild_init") ?? calls.find(({ name }) => name === "project");
  if (byModule.length > 0 || start === undefined || calls.some(({ args }) => args.includes(folder))) return byModule;
  return [addBelow(start, [`include_directories(SYSTEM ${cmakeArgument(folder)})`])];
}

/** With `extern`, each link would need exactly one definition. The attribute holds however the sources are combined. */
function commonVariables({ causes }: Remedy, project: Project): Edit[] {
  const names = [...new Set(causes.flatMap(({ name = "" }) => (/^\w+$/.test(name) ? name : [])))];
  const sources = cppSources(project).filter(({ file }) => /\.[ch]$/.test(file));
  return sources.flatMap((source) =>
    names.flatMap((name) =>
      matchesIn(source, new RegExp(`\\b${name}\\b(?:\\s*\\[[^\\]]*\\])*(?=\\s*[;,])`)).flatMap(({ start, end }) => {
        const at = { source, offset: start };
        const lead = textOf(source, { start: statementAround(at).start, end: start });
        const isDefinition = blockAround(at) === undefined && !/\b(?:extern|static|typedef)\b|[(#]|=[^,]*$/.test(lead);
        return isDefinition ? insert(source, end, " __attribute__((common))") : [];
      }),
    ),
  );
}

function fixesFor(remedy: Remedy, project: Project): Fix[] {
  const one = (edits: readonly Edit[], reason = `${remedy.problem}: ${effectOf(remedy)}`): Fix[] =>
    edits.length === 0 ? [] : [fix(reason, edits)];
  switch (remedy.kind) {
    case "include":
      return included(remedy, project);
    case "link":
      return one(linked(remedy, project));
    case "replace-library":
      return one(relinked(remedy, project));
    case "standard":
      return remedy.older ? [] : one(newerStandard(remedy, project), remedy.problem);
    case "newer-version":
      return one(anyVersion(remedy, project));
    case "flag": {
      if (remedy.flag === "-fcommon") return one(commonVariables(remedy, project), `${remedy.problem} unless asked to`);
      const folder = /^-i(?:dirafter|system)(.+)/.exec(remedy.flag)?.[1];
      return folder === undefined ? [] : one(searchedFolder(folder, remedy, project), `${remedy.problem} to ${folder}`);
    }
    default:
      return [];
  }
}

/** A standard is a guess that only a build which succeeds bears out. What cannot be written down is for a person. */
export function findingsForRemedy(remedy: Remedy, project: Project, hasBuilt: boolean): Finding[] {
  const fixes = hasBuilt || remedy.kind !== "standard" ? fixesFor(remedy, project) : [];
  if (fixes.length > 0) return fixes;
  return placesOf(remedy, project).map(({ cause, ...at }) =>
    review(`${cause.replace(/^\/\S+: /, "")}; it builds only by ${effectOf(remedy)}`, at),
  );
}
