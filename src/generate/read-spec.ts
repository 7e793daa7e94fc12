// Reads a tsbuild.json into the package model, and checks it against the package's files.
import { existsSync } from "node:fs";
import { join, normalize, resolve } from "node:path";
import type { Binary, PackageModel, Test } from "../model/model.js";
import type { KeyPath, SpecFile } from "../model/spec-file.js";
import { DiagnosticError, type Diagnostic } from "../system/diagnostic.js";
import { BACKUPS, BUILD_TREE } from "../system/places.js";
import { didYouMean } from "../system/suggest.js";
import { actionMessages, findInterfaces, interfaceFolders, type InterfaceKind } from "./infer/interfaces.js";

export const SPEC_FILE = "tsbuild.json";

const NOT_SOURCES = ["build/**", `**/${BUILD_TREE}/**`, `**/${BACKUPS}/**`];

/** The model that a package's tsbuild.json describes, with its globs expanded. */
export async function readSpec(pkg: { readonly name: string; readonly dir: string }): Promise<PackageModel> {
  const [{ readSpecFile }, { default: glob }] = await Promise.all([
    import("../model/spec-file.js"),
    import("fast-glob"),
  ]);
  const { spec, complain } = readSpecFile(join(pkg.dir, SPEC_FILE));
  const problems: Diagnostic[] = [];

  // A name that exists stands for itself, whatever characters it holds.
  const matches = (pattern: string): string[] =>
    existsSync(resolve(pkg.dir, pattern))
      ? [normalize(pattern)]
      : glob.sync(pattern, { cwd: pkg.dir, ignore: NOT_SOURCES, suppressErrors: true, deep: 32 }).map(normalize);
  const expand = (patterns: readonly string[], key: (index: number) => KeyPath): string[] => {
    const excluded = patterns.filter((pattern) => /^!./.test(pattern)).flatMap((pattern) => matches(pattern.slice(1)));
    const files = patterns.flatMap((pattern, index) => {
      if (pattern.startsWith("!")) return [];
      const found = matches(pattern).sort();
      const hint = "paths are relative to the package's folder";
      if (found.length === 0) problems.push(complain(key(index), `is "${pattern}", which matches no file`, hint));
      return found;
    });
    return [...new Set(files)].filter((file) => !excluded.includes(file));
  };
  const withSources = <T extends Binary>(binary: T, key: KeyPath): T => {
    const known = problems.length;
    const sources = expand(binary.sources, (index) => [...key, "sources", index]);
    if (sources.length === 0 && problems.length === known) {
      problems.push(complain([...key, "sources"], "excludes every file"));
    }
    return { ...binary, sources };
  };
  const interfaces = (kind: InterfaceKind): string[] => expand(spec[kind], (index) => [kind, index]);

  const actions = interfaces("actions");
  const gtests = spec.tests.flatMap((test) => (test.kind === "gtest" ? [test.executable] : []));
  const model: PackageModel = {
    name: pkg.name,
    libraries: spec.libraries.map((library, index) => withSources(library, ["libraries", index])),
    executables: spec.executables.map((executable, index) => {
      const gtest = executable.gtest || gtests.includes(executable.name);
      return { ...withSources(executable, ["executables", index]), gtest, testOnly: executable.testOnly || gtest };
    }),
    lispExecutables: spec.lispExecutables,
    tests: spec.tests.flatMap((test, index): Test[] =>
      test.kind === "gtest"
        ? [test]
        : expand([test.file], () => ["tests", index, "file"]).map((file) => ({ ...test, file })),
    ),
    messages: interfaces("messages").filter((file) => !actions.flatMap(actionMessages).includes(file)),
    services: interfaces("services"),
    actions,
    configs: interfaces("configs"),
    downloads: spec.downloads,
    archives: spec.archives,
  };
  problems.push(...checkNames({ spec, complain }), ...checkInterfaces(model, pkg.dir, complain));
  if (problems.length > 0) throw new DiagnosticError(problems);
  return model;
}

function* checkNames({ spec, complain }: SpecFile): Generator<Diagnostic> {
  const names = (binaries: readonly Binary[]): string[] => binaries.map(({ name }) => name);
  for (const list of ["libraries", "executables"] as const) {
    const firsts = new Map<string, number>();
    for (const [index, { name }] of spec[list].entries()) {
      const first = firsts.get(name) ?? index;
      firsts.set(name, first);
      if (first < index) yield complain([list, index, "name"], `is "${name}", as ${list}[${first}].name is`);
      if (/^\/|(^|\/)\.\.(\/|$)/.test(name)) yield complain([list, index, "name"], "leads out of the package");
    }
  }
  const programs = names(spec.executables);
  for (const [index, test] of spec.tests.entries()) {
    if (test.kind === "gtest" && !programs.includes(test.executable)) {
      const hint = didYouMean(test.executable, programs) ?? `add it to "executables"`;
      yield complain(["tests", index, "executable"], `is "${test.executable}", which is no executable`, hint);
    }
    if (test.kind === "roslaunch-check" && test.future) {
      yield complain(["tests", index, "future"], "is not available for a roslaunch-check");
    }
  }
  const targets = ["all", "tests", ...programs, ...names(spec.libraries)];
  for (const [index, { target }] of spec.archives.entries()) {
    if (targets.includes(target)) continue;
    yield complain(["archives", index, "target"], `is "${target}", which is no target`, didYouMean(target, targets));
  }
}

/** rosbuild generates code for a whole folder or for none of it. */
function* checkInterfaces(model: PackageModel, dir: string, complain: SpecFile["complain"]): Generator<Diagnostic> {
  const present = findInterfaces(dir);
  for (const [kind, folder] of Object.entries(interfaceFolders) as [InterfaceKind, string][]) {
    if (model[kind].length === 0) continue;
    const hint = `a folder is generated as a whole: write "${folder}/*.${folder}"`;
    const stray = model[kind].find((file) => !present[kind].includes(file));
    const missed = present[kind].find((file) => !model[kind].includes(file));
    if (stray !== undefined) yield complain([kind], `names ${stray}, which is no .${folder} file in ${folder}/`, hint);
    else if (missed !== undefined) yield complain([kind], `leaves out ${missed}`, hint);
  }
}
