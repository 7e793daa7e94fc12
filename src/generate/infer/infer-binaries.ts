// Divides a package's C and C++ sources among libraries, programs and gtests.
import { basename, dirname, isAbsolute, join, parse } from "node:path";
import type { Binary, Executable, Library } from "../../model/model.js";
import { definesGtests, definesMain, isCppSource, type CppSource } from "./cpp-source.js";
import { inspect, isSystemLibrary } from "./infer-settings.js";
import { isTestFile } from "../package-files.js";
import { claimName, survivesMake, targetName } from "../emit/target-names.js";
import { linkNameOf, type Usage } from "./exported-usage.js";

export interface Survey {
  readonly name: string;
  readonly dir: string;
  readonly files: readonly string[];
  /** What the manifest exports. */
  readonly usage: Usage;
  /** Every C and C++ file. */
  readonly scanned: ReadonlyMap<string, CppSource>;
  readonly leaveOut: (file: string, reason: string) => void;
}

/** "cases" are gtest cases with no `main`, and a "runner" is a `main` that starts gtest and has no cases. */
type Role = "library" | "program" | "gtest" | "cases" | "runner" | "test helper";

function roleOf(file: string, source: CppSource, { scanned, usage }: Survey): Role {
  const hasMain = definesMain(source);
  if (!inspect([file], scanned, usage.includeDirs).usesGtest) {
    if (hasMain) return "program";
    return isTestFile(file) ? "test helper" : "library";
  }
  if (definesGtests(source)) return hasMain ? "gtest" : "cases";
  return hasMain ? "runner" : "test helper";
}

export function inferBinaries(survey: Survey): { libraries: Library[]; executables: Executable[] } {
  const { scanned, usage, leaveOut } = survey;
  const { included } = inspect([...scanned.keys()].filter(isCppSource), scanned, usage.includeDirs);
  const roles = new Map<string, Role>();
  for (const [file, source] of [...scanned].filter(([file]) => isCppSource(file))) {
    if (included.has(file)) leaveOut(file, "another file includes it");
    else roles.set(file, roleOf(file, source, survey));
  }
  const having = (...wanted: Role[]): string[] =>
    [...roles].flatMap(([file, role]) => (wanted.includes(role) ? [file] : []));

  const libraries = inferLibraries(having("library"), survey);
  const runner = having("cases").length > 0 ? having("runner").slice(0, 1) : [];
  const taken = new Set<string>();
  const executables = having("program", "gtest", "cases", "runner")
    .filter((file) => !runner.includes(file))
    .map((file): Executable => {
      const [gtest, needsMain] = [roles.get(file) !== "program", roles.get(file) === "cases"];
      const testOnly = gtest || isTestFile(file);
      const sources = [file, ...(needsMain ? runner : []), ...(testOnly ? having("test helper") : [])];
      const links = [
        ...libraries.map(({ name }) => name),
        ...(needsMain && runner.length === 0 ? ["gtest_main", "gtest"] : []),
      ];
      const name = claimName(fileName(programName(file, survey.name)), taken);
      return { ...binary(name, sources, links, survey), testOnly, gtest };
    });
  if (!executables.some(({ testOnly }) => testOnly)) {
    for (const file of having("test helper")) leaveOut(file, "no test program needs it");
  }
  return { libraries, executables };
}

function fileName(name: string): string {
  return survivesMake(name) ? name : targetName(name);
}

function programName(file: string, pkg: string): string {
  const { name, dir } = parse(file);
  if (name.toLowerCase() !== "main") return name;
  return dir === "" || dir === "src" ? pkg : basename(dir);
}

/** The sources go to the library that `lflags` names. Of several, a folder or a file claims the one of its name. */
function inferLibraries(sources: readonly string[], survey: Survey): Library[] {
  const { usage } = survey;
  const named = usage.libraries.map(linkNameOf).filter((name) => !name.includes("/"));
  const claims = (name: string, file: string): boolean =>
    join(dirname(file), parse(file).name).split("/").includes(name);
  const hasOwnFolder = [...usage.libraryDirs, ...usage.libraries.filter((each) => each.includes("/"))].some(
    (path) => !isAbsolute(path),
  );
  const first = hasOwnFolder ? named.find((name) => !isSystemLibrary(name)) : undefined;
  const main = named.includes(survey.name) || first === undefined ? fileName(survey.name) : first;
  const others = named.filter((name) => name !== main && hasOwnFolder && sources.some((file) => claims(name, file)));
  const external = named.filter((name) => name !== main && !others.includes(name));
  const owner = (file: string): string => others.find((name) => claims(name, file)) ?? main;
  return [...others, main].flatMap((name): Library[] => {
    const itsSources = sources.filter((file) => owner(file) === name);
    if (itsSources.length === 0) return [];
    const links = name === main ? [...others, ...external] : external;
    const library = binary(name, itsSources, links, survey);
    return [{ ...library, boost: [...new Set([...library.boost, ...usage.boost])].sort(), type: "shared" }];
  });
}

function binary(
  name: string,
  sources: readonly string[],
  links: readonly string[],
  { scanned, usage }: Survey,
): Binary {
  const { includeDirs, boost, openmp, links: needed } = inspect(sources, scanned, usage.includeDirs);
  return {
    name,
    sources,
    includeDirs,
    definitions: [],
    compileFlags: [],
    linkFlags: [],
    links: [...new Set([...links, ...needed])],
    boost,
    openmp,
  };
}
