// What the checks of sources, headers and links know of the workspace as a whole.
import { basename, join } from "node:path";
import { planGeneration } from "../../messages/plan-generation.js";
import { diagnosticsOf, type Diagnostic } from "../../system/diagnostic.js";
import { listFolder } from "../../system/files.js";
import { dependencyClosure, missingDependencies } from "../../workspace/dependency-graph.js";
import type { Package } from "../../workspace/package.js";
import { isProject } from "../../workspace/projects.js";
import type { Workspace } from "../../workspace/workspace.js";
import { FutureFiles } from "./include-search.js";
import type { Machine } from "../machine.js";
import { isKnown, type Definition, type Outline } from "../outline.js";

export class Forecast {
  readonly files = new FutureFiles();
  /** By folder, dependencies first. */
  readonly outlines = new Map<string, Outline>();

  constructor(
    readonly workspace: Workspace,
    readonly machine: Machine,
  ) {}

  /** Takes a package in, with the headers that it will generate. Returns what is wrong with its definitions. */
  add(outline: Outline): readonly Diagnostic[] {
    const { workspace, files } = this;
    const { pkg, generates } = outline;
    this.outlines.set(pkg.dir, outline);
    if (generates.has("cfg")) files.configFolders.push(join(pkg.dir, "cfg", "cpp"));
    const definitions = (kind: Definition): string[] =>
      listFolder(join(pkg.dir, kind))
        .filter((name) => generates.has(kind) && name.endsWith(`.${kind}`) && !name.startsWith("."))
        .map((name) => join(pkg.dir, kind, name));
    const [messages, services, actions] = [definitions("msg"), definitions("srv"), definitions("action")];
    if (messages.length + services.length + actions.length === 0) return [];
    const closure = dependencyClosure(workspace, [pkg]);
    try {
      const locate = (name: string): string | undefined => workspace.find(name)?.dir;
      const dependencies = closure.filter((each) => each !== pkg).map(({ name }) => name);
      const { outputs } = planGeneration({
        pkg,
        messages,
        services,
        actions,
        languages: ["cpp"],
        locate,
        dependencies,
      });
      for (const [file, text] of outputs) files.generated.set(file, text);
      return [];
    } catch (error) {
      const problems = diagnosticsOf(error);
      // One cause is enough: its headers are not to be missed as well.
      outline.mentions.push(...[...messages, ...services, ...actions].map((file) => basename(file)));
      // A catkin package may leave a definition off its list.
      if (isProject(pkg) || closure.some((each) => missingDependencies(workspace, each).length > 0)) return [];
      const isSure = this.around(pkg).every((each) => !each.writesUnseen && each.isComplete);
      return problems.map((each) => (isSure ? each : { ...each, severity: "warning" }));
    }
  }

  /** The outlines of a package and of its dependencies. */
  around(pkg: Package): Outline[] {
    const closure = pkg.carrier === undefined ? dependencyClosure(this.workspace, [pkg]) : [pkg];
    return closure.flatMap(({ dir }) => this.outlines.get(dir) ?? []);
  }
}

/** Whether some command names a file, or what it could be made from: `a.ui` for `ui_a.h`, `A.msg` for `AGoal.h`. */
export function isMentioned(outlines: readonly Outline[], path: string): boolean {
  const stem = (file: string): string => basename(file).replace(/^(ui|moc|qrc)_|\..*/g, "");
  const wanted = stem(path);
  const isSource = (word: string): boolean =>
    stem(word) === wanted || (/\.(srv|action)$/.test(word) && wanted.startsWith(stem(word)));
  return outlines.some(({ mentions }) =>
    mentions.flatMap((each) => each.split(/[\s;]/)).some((word) => isKnown(basename(word)) && isSource(word)),
  );
}
