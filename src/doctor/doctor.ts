import { recipeFor } from "../make/recipe.js";
import { type Diagnostic, diagnostic, packagesToInstall } from "../system/diagnostic.js";
import { resolveDependencies } from "../workspace/dependency-graph.js";
import { type Package, readableManifest } from "../workspace/package.js";
import { remedyNotes } from "../explain/remedy-notes.js";
import type { Workspace } from "../workspace/workspace.js";
import { readBuildFiles } from "./build-files.js";
import { downloadSuffixes, pathMistakes, shadowedPackages } from "./layout.js";
import { missingLibraries } from "./missing-libraries.js";
import { python2Scripts } from "./python2.js";
import { missingSources } from "./missing-sources.js";
import { missingTools } from "./tools.js";

type Check = "tools" | "path" | "shadowing" | "names" | "dependencies" | "libraries" | "sources" | "python";

/** An error will stop a build, a warning may stop it or a program later, and a note is only worth knowing. */
interface Finding extends Diagnostic {
  readonly check: Check;
  /** The Debian packages that would mend it. */
  readonly install: readonly string[];
}

export interface Examination {
  /** The source packages that were examined. */
  readonly packages: readonly string[];
  readonly findings: readonly Finding[];
  /** All the Debian packages that the findings name. */
  readonly install: readonly string[];
}

/** Finds what stands in the way of building `selected` and its dependencies. It runs none of their code. */
export async function examine(workspace: Workspace, selected: readonly Package[], cwd: string): Promise<Examination> {
  const { order, problems } = resolveDependencies(workspace, selected);
  const sources = order.filter(({ origin }) => origin === "source");
  const readable = sources.filter((pkg) => readableManifest(pkg) !== undefined);
  const built = readable.filter((pkg) => !["prebuilt", "skipped"].includes(recipeFor(workspace, pkg, false).kind));
  const buildFiles = built.map(readBuildFiles);

  const all = [
    ...findings("tools", await missingTools(workspace, buildFiles)),
    ...findings("path", pathMistakes(workspace, cwd)),
    ...findings("shadowing", shadowedPackages(workspace)),
    ...findings("names", downloadSuffixes(workspace, sources)),
    ...findings("dependencies", [...problems, ...readable.flatMap((pkg) => dependencyNotes(workspace, pkg))]),
    ...findings(
      "libraries",
      buildFiles.flatMap((files) => missingLibraries(workspace, files)),
    ),
    ...findings(
      "sources",
      readable.flatMap((pkg) => whyUnbuildable(workspace, pkg)),
    ),
    ...findings(
      "sources",
      buildFiles.flatMap((files) => [...files.problems, ...missingSources(files)]),
    ),
    ...findings("python", sources.flatMap(python2Scripts)),
  ];
  // A CMakeLists may ask for one library for each of its targets.
  const distinct = new Map(all.toReversed().map((each) => [`${each.severity} ${each.file} ${each.message}`, each]));
  const kept = new Set(distinct.values());
  return {
    packages: sources.map(({ name }) => name),
    findings: all.filter((each) => kept.has(each)),
    install: [...new Set(all.flatMap(({ install }) => install))].sort(),
  };
}

function findings(check: Check, diagnostics: readonly Diagnostic[]): Finding[] {
  return diagnostics.map((each) => ({ check, ...each, install: packagesToInstall(each) }));
}

function dependencyNotes(workspace: Workspace, pkg: Package): Diagnostic[] {
  const { file, namelessDependencies } = pkg.manifest;
  const hint = 'write <depend package="name"/>, or <rosdep name="name"/> for a system library';
  return [
    ...namelessDependencies.map((line) =>
      diagnostic("warning", "this <depend> names no package", { file, line, hint }),
    ),
    ...remedyNotes(workspace, pkg).map((note) => diagnostic("note", note)),
  ];
}

/** Warnings, since a build passes over such a package unless it is asked for by name. */
function whyUnbuildable(workspace: Workspace, pkg: Package): Diagnostic[] {
  const recipe = recipeFor(workspace, pkg, true);
  return recipe.kind === "impossible" ? recipe.diagnostics.map((each) => ({ ...each, severity: "warning" })) : [];
}
