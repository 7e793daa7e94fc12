import { fullName, type LaunchNode } from "../../launch/config.js";
import { neverStarted, type NodeWatcher } from "../../launch/nodes/node-process.js";
import { diagnostic } from "../../system/diagnostic.js";
import { describeExit, isSuccess, type Exit } from "../../system/process/process.js";
import type { TestContext } from "../planned-test.js";
import { OutputTail } from "../results/output.js";
import { hasFailed, joinResults, synthesiseFailure, type Results } from "../results/results.js";

/** Watches the nodes around a test, and says what their fate means for its verdict. */
export class Fixture {
  private readonly tails = new Map<LaunchNode, OutputTail>();
  /** How each node that ended badly did so, the last time. */
  private readonly endings = new Map<LaunchNode, string>();
  private readonly breakdown = new AbortController();
  private culprit: LaunchNode | undefined;

  /** Fires when the test must stop: on Ctrl-C, or when it has lost a node that it cannot do without. */
  readonly signal: AbortSignal;
  readonly watcher: Omit<NodeWatcher, "signal">;

  constructor(private readonly context: TestContext) {
    this.signal = AbortSignal.any([context.signal, this.breakdown.signal]);
    this.watcher = {
      report: context.report,
      onOutput: (node, chunk) => this.noteOutput(node, chunk),
      onExit: (node, exit) => this.noteExit(node, exit),
    };
  }

  private noteOutput(node: LaunchNode, chunk: Buffer): void {
    const tail = this.tails.get(node) ?? new OutputTail();
    this.tails.set(node, tail);
    tail.add(chunk);
    if (node.toScreen) this.context.onOutput?.(chunk);
  }

  private noteExit(node: LaunchNode, exit: Exit): void {
    const isFatal = node.required || neverStarted(exit);
    if (isSuccess(exit) && !isFatal) return;
    const what = neverStarted(exit) ? "could not be started" : describeExit(exit);
    const ending = `the ${node.required ? "required " : ""}node ${fullName(node)} ${what}`;
    if (isFatal) {
      this.culprit ??= node;
      this.breakdown.abort();
    } else if (!this.endings.has(node)) {
      this.context.report({ kind: "diagnostic", diagnostic: diagnostic("warning", ending, node.place) });
    }
    this.endings.set(node, ending);
  }

  /** The test's results, with what became of its nodes. */
  judge(testName: string, results: Results, logFolder: string): Results {
    const { culprit } = this;
    const outputOf = (node: LaunchNode): string => this.tails.get(node)?.text() ?? "";
    const own = culprit
      ? {
          ...synthesiseFailure(testName, `${testName} was stopped: ${this.endings.get(culprit)}`, outputOf(culprit)),
          output: results.output,
        }
      : results;
    if (!hasFailed(own)) return own;
    const endings = [...this.endings].map(([node, ending]) => `${ending}\n${outputOf(node)}`.trim());
    return joinResults([own, { cases: [], output: [...endings, `the nodes' logs are in ${logFolder}`].join("\n") }]);
  }
}
