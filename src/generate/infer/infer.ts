// Works out a package's model from its folders, and says what it made of them.
import { basename, dirname, join } from "node:path";
import { DEFAULT_TEST_TIMEOUT, emptyModel, type Binary, type PackageModel, type Test } from "../../model/model.js";
import { diagnostic, type Diagnostic } from "../../system/diagnostic.js";
import { readText } from "../../system/text.js";
import { isCppHeader, isCppSource, readCppSource } from "./cpp-source.js";
import { inferBinaries, type Survey } from "./infer-binaries.js";
import { findInterfaces, interfaceKinds } from "./interfaces.js";
import { isTestFile } from "../package-files.js";

export function inferModel(folders: Omit<Survey, "scanned" | "leaveOut">): {
  model: PackageModel;
  diagnostics: Diagnostic[];
} {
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
