// The headers that a package's sources include, and that the compiler will not find.
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { foldersHolding } from "../../explain/header-index.js";
import { explainFromWorkspace, explainMisplacedHeader } from "../../explain/missing.js";
import type { Explanation } from "../../explain/patterns.js";
import { libraryOf } from "../../explain/wanted.js";
import { systemHeaderFoldersAndBelow } from "../../installed/system-folders.js";
import { libraryNamed, libraryProviding } from "../../libraries/find-library.js";
import { remediesForHeader } from "../../remedies/header-rules.js";
import { diagnostic } from "../../system/diagnostic.js";
import { isFile, isFolder, isWithin, listFolder } from "../../system/files.js";
import { plural } from "../../system/text.js";
import { dependencyClosure, missingDependencies } from "../../workspace/dependency-graph.js";
import { attachValues } from "../../workspace/flags/flag-words.js";
import { isProject } from "../../workspace/projects.js";
import { findHeader, followIncludes, type Include, type Search } from "./include-search.js";
import { isKnown, severityIn, UNKNOWN, type Lack, type Outline, type Target } from "../outline.js";
import { isMentioned, type Forecast } from "./forecast.js";

interface Missing extends Include {
  readonly severity: "error" | "warning";
}

const COMPILED = /\.(c|C|cc|cpp|cxx|c\+\+)$/;
const SEARCH_OPTION = /^-(I|isystem|iquote|idirafter)/;

/** With `isThorough` the compiler reads every source, and so the installed headers too. Else only the doubtful ones. */
export async function missingHeaders(forecast: Forecast, outline: Outline, isThorough: boolean): Promise<Lack[]> {
  const missing: Missing[] = [];
  const notes: Lack[] = [];
  for (const target of outline.targets.filter(({ role }) => role !== "optional")) {
    missing.push(...(await new TargetSearch(forecast, outline, target, notes).run(isThorough)));
  }
  const errorsFirst = missing.toSorted((a, b) => a.severity.localeCompare(b.severity));
  const distinct = errorsFirst.filter(
    ({ header }, at) => errorsFirst.findIndex((each) => each.header === header) === at,
  );
  return [...describe(forecast, outline, distinct), ...notes];
}

class TargetSearch implements Search {
  readonly files;
  readonly folders: string[];
  readonly isInstalled;
  readonly #around: readonly Outline[];
  /** Only those that steer the preprocessor. Another could make the compiler run a package's plug-in. */
  readonly #flags: readonly string[];
  readonly #hasUnknownFolders: boolean;
  readonly #hasImports: boolean;
  #hasUnknownMacros: boolean;
  #unfound: Include[] = [];

  constructor(
    private readonly forecast: Forecast,
    private readonly outline: Outline,
    private readonly target: Target,
    private readonly notes: Lack[],
  ) {
    const { workspace, machine, files } = forecast;
    const used = usedBy(outline, target);
    const flags = attachValues([...used.flatMap((each) => each.flags), ...workspace.settings.cxxFlags]).map(
      (flag, at, all) => (/^-i(system|quote|dirafter)$/.test(all[at - 1] ?? "") ? `-I${flag}` : flag),
    );
    this.#around = forecast.around(outline.pkg);
    const ofMessages = this.#around.flatMap(({ pkg }) =>
      ["msg", "srv"].map((kind) => join(pkg.dir, `${kind}_gen/cpp/include`)),
    );
    const given = flags
      .filter((flag) => SEARCH_OPTION.test(flag) && isKnown(flag))
      .map((flag) => flag.replace(SEARCH_OPTION, ""));
    this.files = files;
    this.folders = [
      ...new Set([...given.filter(isAbsolute).map((each) => resolve(each)), ...ofMessages, ...machine.headerFolders]),
    ];
    this.isInstalled = (file: string): boolean => machine.isInstalled(file);
    this.#flags = flags.filter((flag) => /^-([DU].|std=|m(arch|sse|avx|fpu)|fopenmp$)/.test(flag) && isKnown(flag));
    const isVague = (flag: string): boolean => flag.startsWith(UNKNOWN);
    this.#hasUnknownFolders = flags.some((flag) => isVague(flag) || (SEARCH_OPTION.test(flag) && !isKnown(flag)));
    this.#hasUnknownMacros = flags.some(
      (flag) => isVague(flag) || /^-include/.test(flag) || (/^-[DU]/.test(flag) && !isKnown(flag.split("=")[0] ?? "")),
    );
    this.#hasImports = used.some(({ hasImports, links }) => hasImports || links.some(({ value }) => !isKnown(value)));
  }

  async run(isThorough: boolean): Promise<Missing[]> {
    const { machine } = this.forecast;
    const missing: Missing[] = [];
    const seen = new Map<string, boolean>();
    for (const { value: source, isCertain, ...place } of this.target.sources) {
      if (!COMPILED.test(source) || !isFile(source)) continue;
      this.#unfound = [];
      followIncludes(this, source, seen);
      const asks = isThorough || this.#unfound.some(({ isConditional }) => isConditional);
      const own = this.folders.filter((folder) => !machine.headerFolders.includes(folder));
      const included = asks
        ? await machine.includedBy(source, [...this.#flags, ...own.map((folder) => `-I${folder}`)])
        : undefined;
      if (isThorough) this.#addUnfoundOfInstalled(included ?? [], { ...place, file: source, line: undefined });
      for (const include of this.#unfound) {
        if (include.isConditional && !included?.includes(include.header)) continue;
        const severity = severityIn(this.target, isCertain && this.#isSurelyMissing(include.header));
        if (!include.isConditional || !this.#hasUnknownMacros) missing.push({ ...include, severity });
        else this.outline.unchecked.push(`whether an #if keeps out ${include.header}, which is missing`);
      }
    }
    return missing;
  }

  #addUnfoundOfInstalled(included: readonly string[], place: { file: string; line?: number }): void {
    for (const header of included.filter((each) => !isAbsolute(each) && !each.startsWith("."))) {
      const isNew = !this.#unfound.some((each) => each.header === header) && header.includes("/");
      if (isNew && !findHeader(this, header))
        this.onMissing({ ...place, header, isQuoted: false, isConditional: true });
    }
  }

  readonly onMissing = (include: Include): boolean => {
    const { header, file, line } = include;
    const { workspace, machine } = this.forecast;
    const { pkg } = this.outline;
    if (this.target.role === "test" && header.startsWith("gtest/")) return false;
    const hasHeader = (name: string): boolean =>
      [...this.folders, ...systemHeaderFoldersAndBelow()].some((folder) => isFile(join(folder, name)));
    const [remedy] = workspace.strict ? [] : remediesForHeader(header, hasHeader);
    if (remedy?.kind === "flag") return this.folders.push(remedy.flag.replace(SEARCH_OPTION, "")) > 0;
    if (remedy !== undefined) {
      const message = `${remedy.problem}: a remedy supplies headers that lead to today's`;
      if (!include.isConditional && isWithin(pkg.dir, file) && this.notes.length === 0)
        this.notes.push(diagnostic("note", message, { file, line }));
      return false;
    }
    // An imported target may be that of a dependency with a package.xml.
    const mayBeSearched = ({ pkg: each }: Outline): boolean =>
      this.#hasUnknownFolders || (each !== pkg && isProject(each));
    const trees = [...machine.headerTrees, ...this.#around.filter(mayBeSearched).map((each) => each.pkg.dir)];
    const [folder] = this.#hasUnknownFolders || this.#hasImports ? foldersHolding(header, trees) : [];
    if (folder !== undefined) return this.folders.push(folder) > 0;
    if (isMentioned(this.#around, header) || /(^|\/)(ui|moc)_|\.moc$/.test(header) || this.#awaitsDependency()) {
      this.outline.unchecked.push("headers that a build is to write");
      this.#hasUnknownMacros = true;
    } else this.#unfound.push(include);
    return false;
  };

  /** Whether a dependency exports a folder that its own build has yet to fill. */
  #awaitsDependency(): boolean {
    const fillers = this.#around.filter(({ pkg, writesUnseen }) => writesUnseen && pkg !== this.outline.pkg);
    return this.folders.some(
      (folder) =>
        !folder.includes("_gen/") && !isFolder(folder) && fillers.some(({ pkg }) => isWithin(pkg.dir, folder)),
    );
  }

  #isSurelyMissing(header: string): boolean {
    if (this.outline.writesUnseen) return false;
    const isOfKnownPackage = this.#around.some(
      ({ pkg, isComplete, writesUnseen }) => header.startsWith(`${pkg.name}/`) && isComplete && !writesUnseen,
    );
    return !this.#hasUnknownFolders || isOfKnownPackage || libraryProviding(header) !== undefined;
  }
}

/** A target, and those of its package that it links, whose usage requirements it may get. */
export function usedBy({ targets }: Outline, target: Target): Target[] {
  const used = new Set([target]);
  for (const { links } of used)
    for (const each of targets) if (links.some(({ value }) => value === each.name)) used.add(each);
  return [...used];
}

/** Such code was written where file names have no case. */
function otherCase({ header, file }: Include): Explanation | undefined {
  const path = resolve(dirname(file), header);
  const twin = listFolder(dirname(path)).find((name) => name.toLowerCase() === basename(path).toLowerCase());
  if (twin === undefined || twin === basename(path)) return undefined;
  return { message: `there is no header ${header}: the file is spelt ${twin}`, hint: "correct the #include" };
}

/** The headers of one absent library make one finding. */
function describe({ workspace }: Forecast, { pkg, problems, unfound }: Outline, missing: readonly Missing[]): Lack[] {
  const lacksPackages = dependencyClosure(workspace, [pkg]).some(
    (each) => missingDependencies(workspace, each).length > 0,
  );
  const soughtFor = (header: string): string | undefined =>
    unfound.find((name) => libraryNamed(name)?.headerPattern?.test(header));
  const isBlamed = ({ header }: Missing): boolean =>
    problems.some(
      ({ wanted, severity }) =>
        severity === "error" && wanted && libraryOf(wanted) === libraryOf({ kind: "header", name: header }),
    );
  const folderOf = ({ header }: Missing): string => libraryOf({ kind: "header", name: header });
  const named = new Set(problems.flatMap(({ wanted, severity }) => (severity === "error" && wanted?.name) || []));
  const absent = new Map<string, Missing[]>();
  const explained = missing.flatMap((each): Lack[] => {
    const { header, file, line, severity } = each;
    const name = soughtFor(header);
    if (name !== undefined) {
      if (named.has(name)) return [];
      named.add(name);
      const message = `${pkg.name} needs the CMake package ${name}, which is not installed, for ${header}`;
      return [{ ...diagnostic(severity, message, { file, line }), wanted: { kind: "package", name } }];
    }
    const explanation =
      explainFromWorkspace(header, { workspace, pkg }) ?? explainMisplacedHeader(header, pkg) ?? otherCase(each);
    if (explanation !== undefined)
      return [diagnostic(severity, explanation.message, { file, line, hint: explanation.hint })];
    // It is likely to come with a dependency that is missing, and which has its own finding.
    if (!isBlamed(each) && !(lacksPackages && libraryProviding(header) === undefined)) {
      absent.set(folderOf(each), [...(absent.get(folderOf(each)) ?? []), each]);
    }
    return [];
  });
  const grouped = [...absent.values()].map((all): Lack => {
    const { header, file, line, severity } = all[0] as Missing;
    const more = all.length > 1 ? `, like ${plural(all.length - 1, "other")} of its library` : "";
    const message = `the header ${header} is neither in the workspace nor installed${more}`;
    return { ...diagnostic(severity, message, { file, line }), wanted: { kind: "header", name: header } };
  });
  return [...explained, ...grouped];
}
