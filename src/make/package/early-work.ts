// The parts of a package's build that are done out of turn, so that less waits for them.
import { readFileSync } from "node:fs";
import { followersIn, type Edge } from "../../cmake/ninja-graph.js";
import type { Records } from "../../cmake/records.js";
import { mayNeedOlderStandard } from "../../remedies/language-rules.js";
import { isFile } from "../../system/files.js";
import { isProject } from "../../workspace/projects.js";
import type { Compiler } from "../steps/compile-step.js";
import type { Task } from "../task.js";

/** In a link's statement: a command that is attached to its target. */
const HOOK = /^ {2}(PRE_LINK|POST_BUILD) = (?!:$)/m;

/** For one configured tree. Under Make, whose graph is not known, it does nothing. */
export class EarlyWork {
  readonly #graph: readonly Edge[] | undefined;

  constructor(
    private readonly task: Task,
    private readonly compiler: Compiler,
    private readonly records: Records,
  ) {
    this.#graph = compiler.edgesOfAll(records);
  }

  /** Compiles the sources that wait for no command and no link. */
  compileObjects(): Promise<void> {
    return this.compiler.buildEdges(this.records, this.#free("compile"), true);
  }

  /** A change of standard recompiles a whole target, so it had best come before the target is compiled. */
  async compileSuspects(): Promise<void> {
    const { jobs } = this.task.session.settings;
    const isSuspect = ({ inputs: [source = ""], flags }: Edge): boolean =>
      isFile(source) && mayNeedOlderStandard(readFileSync(source, "latin1"), flags);
    const areMany = (edges: readonly Edge[]): boolean =>
      edges.filter(({ kind }) => kind === "compile").length > 2 * jobs;
    const due = areMany(this.#graph ?? []) ? this.#free("compile") : [];
    if (areMany(due)) await this.compiler.buildEdges(this.records, due.filter(isSuspect).slice(0, jobs), true);
  }

  /** Custom commands may write headers, so those that need no binary go first if a dependant is waiting. */
  async releaseDependants(): Promise<void> {
    const { pkg, session } = this.task;
    const { plan, settings } = session;
    // A project's users find its libraries while they configure.
    if (isProject(pkg) || settings.jobs === 1 || !plan.some(({ after }) => after.includes(pkg))) return;
    await this.compiler.buildEdges(this.records, this.#free("command"), settings.keepGoing || !settings.strict);
    this.announceHeaders();
  }

  /** Says so, if all that is left to do is to compile and link. */
  announceHeaders(): void {
    const all = this.#graph;
    if (all === undefined) return;
    const others = all.filter(({ kind, statement }) => kind === "command" || (kind === "link" && HOOK.test(statement)));
    const due = others.length > 0 ? followersIn(all)(this.compiler.due(this.records, all)) : undefined;
    if (!others.some((edge) => due?.has(edge))) this.task.options.headersReady?.();
  }

  /** The edges of a kind that must run, and wait for none of another kind. */
  #free(kind: Edge["kind"]): Edge[] {
    const all = this.#graph ?? [];
    const late = followersIn(all)(all.filter((edge) => edge.kind !== kind && edge.kind !== "phony"));
    return this.compiler.due(
      this.records,
      all.filter((edge) => !late.has(edge)),
    );
  }
}
