// What a package gets from its dependencies, worked out without running the commands in their manifests.
import { join } from "node:path";
import { installedFlags } from "../installed/installed-flags.js";
import { moduleFlags, type LibraryFlags } from "../installed/pkg-config.js";
import type { Export } from "../manifest/manifest.js";
import { withCurrentModules } from "../remedies/renamed-modules.js";
import { rosdepFlags } from "../remedies/retired-wrappers.js";
import { shellWords } from "../system/shell.js";
import { dependencyClosure, missingDependencies } from "../workspace/dependency-graph.js";
import { chooseExports } from "../workspace/flags/exports.js";
import { attachValues, exportedWords, isLibraryWord } from "../workspace/flags/flag-words.js";
import { flagProviders, hasInstalledFlags } from "../workspace/flags/flags.js";
import { readableManifest, type Package } from "../workspace/package.js";
import { hasOwnPrefix, providerOf } from "../workspace/projects.js";
import { isSubstitute } from "../workspace/substitutes.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Forecast } from "./missing/forecast.js";
import { UNKNOWN, type Item } from "./outline.js";

export interface Inheritance {
  readonly flags: readonly string[];
  /** Those that manifests export, each at its line. What is installed is taken to have the libraries that it names. */
  readonly links: readonly Item[];
  /** The CMake files that rosbuild_init() includes. */
  readonly plugins: readonly string[];
  /** For rosbuild_include(), by package. */
  readonly moduleFolders: ReadonlyMap<string, string>;
}

export async function inheritanceOf({ workspace, outlines }: Forecast, pkg: Package): Promise<Inheritance> {
  const flags: string[] = [];
  const links: Item[] = [];
  const addInstalled = ({ cflags, libs }: LibraryFlags): void =>
    void flags.push(...attachValues(cflags), ...attachValues(libs).filter((word) => word.startsWith("-L")));

  const isInstalled = (each: Package): boolean =>
    each.origin !== "source" ||
    (!outlines.has(each.dir) && !hasOwnPrefix(workspace, each) && providerOf(workspace, each) !== undefined);

  for (const provider of flagProviders(workspace, pkg)) {
    if (isSubstitute(provider) && provider.flags !== undefined) addInstalled(provider.flags);
    else if (hasInstalledFlags(provider) && isInstalled(provider))
      addInstalled(await installedFlags(workspace, provider));
    else if (hasInstalledFlags(provider) || readableManifest(provider) === undefined)
      flags.push(`-I${join(provider.dir, "include")}`, UNKNOWN);
    else {
      for (const attribute of ["cflags", "lflags"]) {
        for (const each of chooseExports(provider, "cpp", attribute)) {
          const words = attachValues(exportedWords(expand(workspace, provider, each, attribute), provider.dir));
          const libraries = words.filter((word) => attribute === "lflags" && isLibraryWord(word));
          flags.push(...words.filter((word) => !libraries.includes(word)));
          links.push(
            ...libraries.map((value) => ({ value, file: provider.manifest.file, line: each.line, isCertain: true })),
          );
        }
      }
    }
  }
  for (const { cflags } of await rosdepFlags(workspace, readableManifest(pkg))) addInstalled({ cflags, libs: [] });

  const closure = dependencyClosure(workspace, [pkg]);
  if (closure.some((each) => missingDependencies(workspace, each).length > 0)) flags.push(UNKNOWN);
  const exported = (attribute: string): [string, string][] =>
    closure
      .filter((each) => each !== pkg && readableManifest(each) !== undefined)
      .flatMap((each) =>
        chooseExports(each, "rosbuild", attribute).map((found): [string, string] => [
          each.name,
          expand(workspace, each, found, attribute),
        ]),
      );
  return {
    flags,
    links,
    plugins: exported("cmake").map(([, file]) => file),
    moduleFolders: new Map(exported("cmake_directory")),
  };
}

function expand(workspace: Workspace, pkg: Package, { attributes }: Export, attribute: string): string {
  return withCurrentModules(workspace, attributes[attribute] ?? "").replace(
    /`([^`]*)`|\$\(([^)]*)\)|\$\{(\w+)\}|\$(\w+)/g,
    (_, quoted?: string, bracketed?: string, braced?: string, bare?: string) => {
      const variable = braced ?? bare;
      if (variable === undefined) return answerTo(workspace, quoted ?? bracketed ?? "");
      return variable === "prefix" ? pkg.dir : (workspace.env[variable] ?? UNKNOWN);
    },
  );
}

/** What the commonest commands would print. */
function answerTo(workspace: Workspace, command: string): string {
  const [program, ...words] = /[|;&<>$]/.test(command) ? [] : shellWords(command);
  const [options, names] = [
    words.filter((word) => word.startsWith("-")),
    words.filter((word) => !word.startsWith("-")),
  ];
  if (program === "rospack" && words[0] === "find") return workspace.find(words[1] ?? "")?.dir ?? UNKNOWN;
  if (program === "rosboost-cfg") return "";
  const modules = names.map((name) => moduleFlags(workspace, name));
  if (program !== "pkg-config" || !options.every((option) => /^--(cflags|libs)/.test(option))) return UNKNOWN;
  if (modules.some(({ missing }) => missing.length > 0)) return UNKNOWN;
  return modules.flatMap(({ cflags, libs }) => [...cflags, ...libs.filter((word) => word.startsWith("-L"))]).join(" ");
}
