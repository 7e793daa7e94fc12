// `doctor --configure`: has the build's own code configure a copy of the packages, and outlines what came of it.
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { edgesFor, readNinjaGraph } from "../cmake/ninja-graph.js";
import { compilesIn, type Compile } from "../compilers/build-output.js";
import { CMAKE_LISTS } from "../listfiles/listfiles.js";
import { buildFolder } from "../make/build-folder.js";
import type { BuildSettings } from "../make/build-settings.js";
import { linkName } from "../make/carried/linked-files.js";
import { repositoryOf } from "../make/carried/find-projects.js";
import type { Failure, PackageResult } from "../make/events.js";
import { build } from "../make/make.js";
import type { PackageModel } from "../model/model.js";
import { diagnostic } from "../system/diagnostic.js";
import { isFile, isWithin, makeFolder } from "../system/files.js";
import { resolveDependencies } from "../workspace/dependency-graph.js";
import { openWorkspace } from "../workspace/open-workspace.js";
import type { Package } from "../workspace/package.js";
import { isProject } from "../workspace/projects.js";
import type { Workspace } from "../workspace/workspace.js";
import { checkBuilds, type Buildable, type BuildFindings, type Trial } from "./build-checks.js";
import type { Machine } from "./machine.js";
import { Forecast } from "./missing/forecast.js";
import { emptyOutline, mayWriteAnything, type Lack, type Outline, type Target } from "./outline.js";
import { ScratchCopy } from "./scratch-copy.js";

/** As `checkBuilds`, with what CMake really makes of each package. */
export async function checkConfigured(
  original: Workspace,
  machine: Machine,
  packages: readonly Buildable[],
  settings: BuildSettings,
): Promise<BuildFindings[]> {
  const copy = new ScratchCopy();
  try {
    const cwd = join(copy.folder, ".start");
    const workspace = openCopies(
      original,
      packages.map(({ pkg }) => pkg),
      copy,
      cwd,
    );
    const copies = packages.flatMap(({ pkg, recipe }) => {
      const found = workspace.packages.get(pkg.name);
      return found !== undefined && isWithin(copy.folder, found.dir) ? [{ pkg: found, recipe }] : [];
    });
    // A package that needs another's build to configure is read instead. One failure keeps no other from being tried.
    const needsBuild = new Set(
      copies.flatMap(({ pkg, recipe }) => (isProject(pkg) || recipe.kind === "make" ? pkg : [])),
    );
    const plan = copies
      .filter(({ pkg, recipe }) => {
        const { order, problems } = resolveDependencies(workspace, [pkg]);
        return (
          recipe.kind !== "make" && problems.length === 0 && !order.some((each) => each !== pkg && needsBuild.has(each))
        );
      })
      .map((each) => ({ ...each, requested: true, after: [] }));
    const request = {
      workspace,
      plan,
      cwd,
      settings: { ...settings, overrides: original.settings, goal: "model", keepGoing: true } as const,
    };
    const results = await build(request, {
      signal: original.signal ?? new AbortController().signal,
      report: () => undefined,
    });
    const byFolder = new Map(results.map((result) => [result.pkg.dir, result]));
    const findings = await checkBuilds(new Forecast(workspace, machine), copies, settings.cmakeArgs, (pkg) =>
      trialOf(pkg, byFolder.get(pkg.dir)),
    );
    return findings.map((each) => withOriginalPaths(each, copy));
  } finally {
    copy.remove();
  }
}

function openCopies(original: Workspace, packages: readonly Package[], copy: ScratchCopy, cwd: string): Workspace {
  // A package may reach for files beside it, in its repository.
  const copied = packages.map((pkg) => repositoryOf(original, pkg));
  copy.fill(copied);
  makeFolder(cwd);
  const roots = original.searchPath.map((root) =>
    copied.some((folder) => isWithin(folder, root)) ? copy.copyOf(root) : root,
  );
  const path = [...packages.map(({ dir }) => copy.copyOf(dir)), ...roots];
  const env = {
    ...original.env,
    ROS_PACKAGE_PATH: path.join(delimiter),
    TSBUILD_BUILD_DIR: join(copy.folder, ".builds"),
  };
  return openWorkspace({ cwd, env, overrides: original.settings, strict: original.strict, signal: original.signal });
}

function withOriginalPaths(findings: BuildFindings, copy: ScratchCopy): BuildFindings {
  const restore = (lack: Lack): Lack => {
    const [message = "", file, hint] = [lack.message, lack.file, lack.hint].map(
      (text) => text && copy.withOriginalPaths(text),
    );
    return { ...lack, message, file, hint };
  };
  const { libraries, sources, headers } = findings;
  return {
    ...findings,
    libraries: libraries.map(restore),
    sources: sources.map(restore),
    headers: headers.map(restore),
  };
}

function trialOf(pkg: Package, result: PackageResult | undefined): ReturnType<Trial> {
  if (result?.failure !== undefined) return { problems: problemsOf(pkg, result.failure) };
  if (result?.model === undefined) return undefined;
  return { outline: configuredOutline(pkg, result.model), problems: [] };
}

function problemsOf(pkg: Package, { diagnostics, excerpt = "" }: Failure): Lack[] {
  const [, file, line] = /^CMake Error at (.+):(\d+)/m.exec(excerpt) ?? [];
  const place = { file: resolve(pkg.dir, file ?? CMAKE_LISTS), line: Number(line) || undefined };
  if (diagnostics.some(({ severity }) => severity === "error")) {
    return diagnostics.map((each) => (each.file === undefined ? { ...each, ...place } : each));
  }
  const lines = excerpt
    .replace(/^CMake Error.*:\n/, "")
    .trimEnd()
    .split("\n");
  const words = lines.map((text) => `\n  ${text.trim()}`.trimEnd()).join("");
  return [diagnostic("error", `CMake stops in ${pkg.name}:${words}`, place), ...diagnostics];
}

/** Before 3.21, CMake gives Ninja a folder near the tree by a relative path. */
function flagsOf({ argv, cwd }: Compile): string[] {
  return argv.slice(1, argv.lastIndexOf("-o")).map((word, at) => {
    if (argv[at] === "-isystem") return resolve(cwd, word);
    return /^-I./.test(word) ? `-I${resolve(cwd, word.slice(2))}` : word;
  });
}

function configuredOutline(pkg: Package, model: PackageModel): Outline {
  const { tree } = buildFolder(pkg);
  const graph = readNinjaGraph(tree);
  const wanted = edgesFor(graph, tree, ["all"]);
  const commands = [...wanted].filter(({ kind, command }) => kind === "command" && command !== undefined);
  const compiles = compilesIn(tree);
  const place = { file: join(pkg.dir, CMAKE_LISTS), isCertain: true };

  const targets = [...model.libraries, ...model.executables].map((binary): Target => {
    const output = resolve(pkg.dir, binary.output ?? "");
    const edge = graph.find(({ kind, outputs }) => kind === "link" && outputs.includes(output));
    const sources = new Set(binary.sources.map((source) => resolve(pkg.dir, source)));
    const own = compiles.filter(({ object, source }) => (edge ? edge.inputs.includes(object) : sources.has(source)));
    const links =
      edge?.linkWords?.filter(
        (word, at, all) => /^-[lL]|^[^-].*\.(a|so[.\d]*)$/.test(word) && !all[at - 1]?.startsWith("-Wl,-soname"),
      ) ?? binary.links;
    const paths = binary.links
      .filter((link) => link.includes("/") && !link.startsWith("-"))
      .map((link) => resolve(pkg.dir, link));
    const isTest = "testOnly" in binary && binary.testOnly;
    return {
      ...{ ...place, name: binary.name, fileName: linkName(output) ?? basename(output), hasImports: false },
      kind: "type" in binary ? (binary.type === "static" ? "static" : "shared") : "executable",
      role: isTest ? "test" : edge === undefined || wanted.has(edge) ? "built" : "optional",
      sources: own.map(({ source }) => ({ ...place, value: source })),
      flags: [...new Set(own.map((compile) => JSON.stringify(flagsOf(compile))))].flatMap(
        (each) => JSON.parse(each) as string[],
      ),
      links: links
        .map((word) => (word.includes("/") && !word.startsWith("-") ? resolve(tree, word) : word))
        // Under old policies CMake turns a path into -L and -l. The message should have what the package wrote.
        .map((word) => paths.find((path) => word === `-l${linkName(path)}` && !isFile(path)) ?? word)
        // The build compiles gtest where only its sources are installed.
        .filter((word) => !(isTest && /gtest/.test(dirname(word) + basename(word))))
        .map((value) => ({ ...place, value })),
    };
  });
  const outline = { ...emptyOutline(pkg), targets };
  outline.mentions.push(...commands.flatMap(({ outputs, command = "" }) => [...outputs, command]));
  outline.writesUnseen =
    commands.some(({ command = "", outputs }) => mayWriteAnything(command) || outputs[0].includes("/CMakeFiles/")) ||
    model.archives.length > 0 ||
    model.downloads.some(({ testOnly }) => !testOnly);
  // catkin's generators are among the commands.
  if (isProject(pkg)) outline.writesUnseen = commands.some(({ outputs }) => !outputs[0].startsWith(tree));
  const kinds = { msg: model.messages, srv: model.services, action: model.actions, cfg: model.configs };
  for (const kind of ["msg", "srv", "action", "cfg"] as const) if (kinds[kind].length > 0) outline.generates.add(kind);
  return outline;
}
