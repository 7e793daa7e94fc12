// Works out a package's model from its folders, and says what it made of them.
import { basename, dirname, join, parse } from "node:path";
import { DEFAULT_TEST_TIMEOUT, emptyModel } from "../model/model.js";
import type { Binary, Executable, Library, PackageModel, Test } from "../model/model.js";
import { diagnostic, type Diagnostic } from "../system/diagnostic.js";
import { readText } from "../system/text.js";
import { definesGtests, definesMain, isCppHeader, isCppSource, readCppSource, type CppSource } from "./cpp-source.js";
import { inspect } from "./infer-settings.js";
import { findInterfaces, interfaceKinds } from "./interfaces.js";
import { isTestFile } from "./package-files.js";
import { claimName, survivesMake, targetName } from "./target-names.js";
import type { Usage } from "./usage.js";

interface Folders {
  readonly name: string;
  readonly dir: string;
  readonly files: readonly string[];
  /** What the manifest exports. */
  readonly usage: Usage;
}

interface Survey extends Folders {
  readonly scanned: ReadonlyMap<string, CppSource>;
  readonly leaveOut: (file: string, reason: string) => void;
}

export function inferModel(folders: Folders): { model: PackageModel; diagnostics: Diagnostic[] } {
  const { name, dir } = folders;
  const omissions: Diagnostic[] = [];
  const leaveOut = (file: string, reason: string): void =>
    void omissions.push(diagnostic("warning", `left out: ${reason}`, { file: join(dir, file) }));
  const files = ownFiles(folders.files, leaveOut);
  const cpp = files.filter((file) => isCppSource(file) || isCppHeader(file));
  const survey = {
    ...folders,
    files,
    leaveOut,
    scanned: new Map(cpp.map((file) => [file, readCppSource(join(dir, file))])),
  };

  const rostests = files.filter(
    (file) =>
      file.endsWith(".test") ||
      (isTestFile(file) && /\.(launch|xml)$/.test(file) && /<test\s/.test(readText(join(dir, file)))),
  );
  // What a rostest starts needs its ROS master, and cannot run as a test by itself.
  const nodes = rostests.flatMap((file) =>
    [...readText(join(dir, file)).matchAll(/\btype\s*=\s*["']([^"']+)/g)].map(([, type]) => type),
  );
  const { libraries, executables } = inferBinaries(survey);
  const common = { future: false, timeout: DEFAULT_TEST_TIMEOUT };
  const tests: Test[] = [
    ...executables
      .filter((each) => each.gtest && !nodes.includes(each.name))
      .map((each): Test => ({ kind: "gtest", executable: each.name, ...common })),
    ...pythonTests(survey, nodes).map((file): Test => ({ kind: "pyunit", file, ...common })),
    ...rostests.map((file): Test => ({ kind: "rostest", file, future: false })),
  ];
  const model = { ...emptyModel(name), ...findInterfaces(dir), libraries, executables, tests };
  return {
    model,
    diagnostics: [...describe(model).map((text) => diagnostic("note", `${name}: inferred ${text}`)), ...omissions],
  };
}

/** The files that are this package's to build. */
function ownFiles(files: readonly string[], leaveOut: Survey["leaveOut"]): string[] {
  const foreign = files.filter(
    (file) =>
      /\/(CMakeLists\.txt|manifest\.xml|package\.xml|configure)$/.test(file) &&
      !/^(src|tests?)\/CMakeLists\.txt$/.test(file),
  );
  const folders = [...new Set(foreign.map(dirname))];
  for (const folder of folders) leaveOut(folder, "this folder has a build of its own");
  const own = files.filter(
    (file) => !/(^|\/)\./.test(file) && !folders.some((folder) => file.startsWith(`${folder}/`)),
  );
  for (const file of own.filter((each) => /\.(cu|f|f90|i|ui|qrc|proto|java|lisp|[sS])$/.test(each))) {
    leaveOut(file, "only C and C++ are inferred");
  }
  return own;
}

function inferBinaries(survey: Survey): { libraries: Library[]; executables: Executable[] } {
  const { scanned, usage, leaveOut } = survey;
  const candidates = [...scanned.keys()].filter(isCppSource);
  const { included } = inspect(candidates, scanned, usage.includeDirs);
  for (const file of candidates.filter((each) => included.has(each))) leaveOut(file, "another file includes it");
  const sources = candidates.filter((file) => !included.has(file));
  const holds = (file: string, test: (source: CppSource) => boolean): boolean =>
    [scanned.get(file)].some((source) => source && test(source));
  const isGtest = (file: string): boolean => inspect([file], scanned, usage.includeDirs).usesGtest;
  const gtests = sources.filter((file) => holds(file, definesGtests) && isGtest(file));
  // A main that only starts gtest serves the test files that have none.
  const runners = sources.filter(
    (file) =>
      !gtests.includes(file) &&
      holds(file, definesMain) &&
      isGtest(file) &&
      gtests.some((each) => !holds(each, definesMain)),
  );
  const programs = sources.filter(
    (file) => gtests.includes(file) || (holds(file, definesMain) && !runners.includes(file)),
  );
  const rest = sources.filter((file) => !programs.includes(file) && !runners.includes(file));
  const testHelpers = rest.filter((file) => isTestFile(file) || isGtest(file));
  const libraries = inferLibraries(
    rest.filter((file) => !testHelpers.includes(file)),
    survey,
  );

  const taken = new Set<string>();
  const executables = programs.map((file): Executable => {
    const gtest = isGtest(file);
    const testOnly = gtest || isTestFile(file);
    const runner = holds(file, definesMain) ? [] : runners.slice(0, 1);
    const ownMain = holds(file, definesMain) || runner.length > 0;
    const links = [...libraries.map((library) => library.name), ...(ownMain ? [] : ["gtest_main", "gtest"])];
    const name = claimName(fileName(programName(file, survey.name)), taken);
    return { ...binary(name, [file, ...runner, ...(testOnly ? testHelpers : [])], links, survey), testOnly, gtest };
  });
  const used = executables.flatMap((each) => each.sources);
  for (const file of [...testHelpers, ...runners].filter((each) => !used.includes(each)))
    leaveOut(file, "no test program needs it");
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

/** Of the names in the manifest's `lflags`, a folder or a file claims its own, and the first takes the other sources. */
function inferLibraries(sources: readonly string[], survey: Survey): Library[] {
  const { usage, files } = survey;
  const isPrebuilt = (name: string): boolean =>
    sources.length === 0 && files.some((file) => file.startsWith(`lib/lib${name}.`));
  const named = usage.libraries
    .map((each) => each.replace(/^lib\/lib(.*)\.(so|a)$/, "$1"))
    .filter((name) => !name.includes("/") && !isPrebuilt(name));
  const claims = (name: string, file: string): boolean =>
    file
      .replace(/\.\w+$/, "")
      .split("/")
      .includes(name);
  const hasOwnFolder =
    usage.libraryDirs.some((folder) => !folder.startsWith("/")) ||
    usage.libraries.some((each) => each.startsWith("lib/"));
  const own = named.filter(
    (name, index) =>
      name === survey.name || (hasOwnFolder && (index === 0 || sources.some((file) => claims(name, file)))),
  );
  const [main = fileName(survey.name), ...others] = own;
  const external = named.filter((name) => !own.includes(name));
  const owner = (file: string): string => others.find((name) => claims(name, file)) ?? main;
  return [...others, main].flatMap((name): Library[] => {
    const itsSources = sources.filter((file) => owner(file) === name);
    if (itsSources.length === 0) return [];
    const links =
      name === main
        ? [...others.filter((other) => sources.some((file) => owner(file) === other)), ...external]
        : external;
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

function pythonTests({ dir, files, leaveOut }: Survey, nodes: readonly (string | undefined)[]): string[] {
  const candidates = files.filter(
    (file) => file.endsWith(".py") && (isTestFile(file) || /(^|\/)test_|_test\.py$/.test(file)),
  );
  return candidates.filter((file) => {
    if (nodes.includes(basename(file)) || basename(file) === "__init__.py") return false;
    const text = readText(join(dir, file));
    if (/\brostest\.rosrun\b/.test(text)) leaveOut(file, "it needs a rostest file to start it");
    else if (!/\bTestCase\b/.test(text)) leaveOut(file, "it has no unittest cases");
    else return true;
    return false;
  });
}

function describe(model: PackageModel): string[] {
  const from = ({ name, sources, boost }: Binary): string =>
    `${name} from ${sources.join(", ")}${boost.length > 0 ? `, with Boost ${boost.join(", ")}` : ""}`;
  const found = [
    ...model.libraries.map((library) => `the library ${from(library)}`),
    ...model.executables.map(
      (each) => `the ${each.gtest ? "gtest" : each.testOnly ? "test program" : "executable"} ${from(each)}`,
    ),
    ...model.tests.flatMap((test) => (test.kind === "gtest" ? [] : [`the ${test.kind} ${test.file}`])),
    ...interfaceKinds.flatMap((kind) => (model[kind].length > 0 ? [`${kind} from ${model[kind].join(", ")}`] : [])),
  ];
  return found.length > 0 ? found : ["that there is nothing to build"];
}
