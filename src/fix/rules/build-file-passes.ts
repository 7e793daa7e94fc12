// Decay in manifests and CMake files that tsbuild makes up for without waiting for a failure.
import { basename, join } from "node:path";
import { installedModule } from "../../installed/library-flags.js";
import { joinFlags, moduleFlags } from "../../installed/pkg-config.js";
import { isBoostLibrary, libraryNamed, wrappedLibrary } from "../../libraries/find-library.js";
import type { Library } from "../../libraries/known-libraries.js";
import { withCurrentModules } from "../../remedies/renamed-modules.js";
import { rosdepWrappers } from "../../remedies/retired-wrappers.js";
import { isFile } from "../../system/files.js";
import { dependantsOf } from "../../workspace/dependency-graph.js";
import { readableManifest } from "../../workspace/package.js";
import { isSubstitute } from "../../workspace/substitutes.js";
import { fix, type Fix, type Pass, type Project } from "../fix-rule.js";
import { addBelow, cmakeCalls, removal, type CMakeCall } from "../text/cmake-calls.js";
import { indentAt, replace, rewrite, type Edit, type Source } from "../text/source.js";

/** The commands that give every target a library's headers and, if `links`, the library. */
export function libraryEdits(project: Project, library: Library, links: boolean): Edit[] {
  const { calls } = cmakeCalls(project);
  const start = calls.find(({ name }) => name === "rosbuild_init") ?? calls.find(({ name }) => name === "project");
  const module = installedModule(project.workspace, library);
  if (start === undefined) return [];
  if (module === undefined)
    return links && library.links ? [addBelow(start, [`link_libraries(${library.links.join(" ")})`])] : [];

  const prefix = `PC_${module.toUpperCase().replace(/\W/g, "_")}`;
  if (calls.some(({ args }) => args[0] === prefix)) return [];
  const modules = modulesOf(library, module);
  const { cflags, libs } = joinFlags(modules.map((each) => moduleFlags(project.workspace, each)));
  const needs: [string, string, boolean][] = [
    ["include_directories", "INCLUDE_DIRS", cflags.some((flag) => flag.startsWith("-I"))],
    ["add_definitions", "CFLAGS_OTHER", cflags.some((flag) => flag.startsWith("-D"))],
    ["link_directories", "LIBRARY_DIRS", links && libs.some((flag) => flag.startsWith("-L"))],
    ["link_libraries", "LIBRARIES", links && libs.some((flag) => flag.startsWith("-l"))],
  ];
  const uses = needs.flatMap(([command, variable, isNeeded]) =>
    isNeeded ? `${command}(\${${prefix}_${variable}})` : [],
  );
  if (uses.length === 0) return [];
  return [
    addBelow(start, ["find_package(PkgConfig REQUIRED)"]),
    addBelow(start, [`pkg_check_modules(${prefix} REQUIRED ${modules.join(" ")})`, ...uses]),
  ];
}

function modulesOf({ siblingModules = [] }: Library, module: string): string[] {
  return [...siblingModules.map((name) => name + (/-[\d.]+$/.exec(module)?.[0] ?? "")), module];
}

function looksFor(calls: readonly CMakeCall[], library: Library): boolean {
  return calls.some(
    ({ name, args }) =>
      (name === "find_package" && libraryNamed(args[0] ?? "") === library) ||
      (name === "pkg_check_modules" && args.some((word) => library.modules?.includes(word))),
  );
}

function manifestOf({ pkg, read }: Project): Source | undefined {
  const manifest = readableManifest(pkg);
  return manifest?.format === "rosbuild" ? read(manifest.file) : undefined;
}

function withoutWrappers(project: Project): Fix[] {
  const { workspace, pkg } = project;
  const source = manifestOf(project);
  const { calls } = cmakeCalls(project);
  const isRosbuild = calls.some(({ name }) => name === "rosbuild_init");
  // A build of another kind has no place that is known for the library's flags.
  const buildsOtherwise = ["CMakeLists.txt", "Makefile", "tsbuild.json"].some((name) => isFile(join(pkg.dir, name)));
  if (source === undefined || (!isRosbuild && buildsOtherwise)) return [];

  const depends = /<!--[^]*?-->|<depend\s+package\s*=\s*["']([^"']+)["']\s*(?:\/>|>\s*<\/depend>)/g;
  return [...source.text.matchAll(depends)].flatMap(({ 0: element, 1: name, index }) => {
    const found =
      name === undefined || Object.hasOwn(workspace.settings.aliases, name) ? undefined : workspace.find(name);
    const library = found && isSubstitute(found) && found.flags ? wrappedLibrary(found.name) : undefined;
    if (library === undefined || workspace.settings.ignore.includes(name ?? "")) return [];
    const span = { start: index, end: index + element.length };
    const module = installedModule(workspace, library);
    const ask = (option: string): string => `\`pkg-config --${option} ${modulesOf(library, module ?? "").join(" ")}\``;
    // The wrapper's flags also reached the packages that depend on this one.
    const isUsed =
      pkg.manifest.exports.some(({ tag }) => tag === "cpp") ||
      dependantsOf(workspace, [pkg]).some((each) => each !== pkg);
    const margin = indentAt({ source, offset: index });
    const exported = `<export>\n${margin}  <cpp cflags="${ask("cflags")}" lflags="${ask("libs")}"/>\n${margin}</export>`;
    return fix(
      `${name} is a retired wrapper package: using the system's library`,
      isUsed && module !== undefined ? replace(source, span, exported) : removal(source, span),
      looksFor(calls, library) ? [] : libraryEdits(project, library, true),
    );
  });
}

function withRosdepHeaders(project: Project): Fix[] {
  const { calls } = cmakeCalls(project);
  if (!calls.some(({ name }) => /add_(?:executable|library|gtest)/.test(name))) return [];
  return rosdepWrappers(project.workspace, readableManifest(project.pkg)).flatMap((name) => {
    const library = wrappedLibrary(name);
    const edits = library === undefined || looksFor(calls, library) ? [] : libraryEdits(project, library, false);
    return edits.length === 0 ? [] : fix(`${name} now has its headers in a folder of their own`, edits);
  });
}

function withTodaysMacros(project: Project): Fix[] {
  return cmakeCalls(project).calls.flatMap(({ source, start, end, name, command }) => {
    if (name === command.name.toLowerCase()) return [];
    const edit =
      name === "rosbuild_init"
        ? replace(source, { start, end }, `${name}()`)
        : replace(source, { start, end: start + command.name.length }, name);
    return fix(`${command.name} is a macro name from before ROS 1.0`, edit);
  });
}

function withEigen3(project: Project): Fix[] {
  const { calls } = cmakeCalls(project);
  const lookups = calls.filter(({ name, args }) => name === "find_package" && args[0] === "Eigen");
  const hasModule = (): boolean =>
    project.files().some((file) => basename(file) === "FindEigen.cmake") ||
    calls.some(({ args }) => args.some((word) => /cmake_modules$|^CMAKE_MODULE_PATH$/.test(word)));
  if (lookups.length === 0 || hasModule()) return [];
  const names = lookups.flatMap(({ source, words: [word] }) => (word ? replace(source, word, "Eigen3") : []));
  const variables = calls.flatMap(({ source, words }) =>
    words.map((word) =>
      replace(
        source,
        word,
        word.text.replace(/\b(?:Eigen|EIGEN)_(INCLUDE_DIR|FOUND)S?\b/g, (_, part) => `EIGEN3_${part}`),
      ),
    ),
  );
  return [fix("find_package(Eigen) has no find module any more", names, variables)];
}

function withoutBoostComponents(project: Project): Fix[] {
  return cmakeCalls(project).calls.flatMap(({ source, name, words }) => {
    if (name !== "find_package" || words[0]?.text !== "Boost") return [];
    const gone = words.filter(({ text }) => /^[a-z]\w+$/.test(text) && !isBoostLibrary(text));
    const reason = `Boost no longer has a library for ${gone.map(({ text }) => text).join(", ")}`;
    return gone.length === 0
      ? []
      : fix(
          reason,
          gone.map((word) => removal(source, word)),
        );
  });
}

export const buildFilePasses: readonly Pass[] = [
  { name: "old-macro", run: withTodaysMacros },
  { name: "find-eigen", run: withEigen3 },
  { name: "boost-component", run: withoutBoostComponents },
  { name: "retired-wrapper", run: withoutWrappers },
  { name: "rosdep-headers", run: withRosdepHeaders },
  {
    name: "pkg-config-module",
    run(project) {
      const source = manifestOf(project);
      const edits = source ? rewrite(source, withCurrentModules(project.workspace, source.text)) : [];
      return edits.map((edit) => fix("pkg-config knows this library by another name now", edit));
    },
  },
];
