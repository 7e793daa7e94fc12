import { diagnostic, fail } from "../../system/diagnostic.js";
import { stackContaining, stackContents } from "../../workspace/rospack/folder-queries.js";
import type { Run } from "../command.js";
import { commonQueries } from "./common-queries.js";
import { lines, located, type Query } from "./query.js";
import { runTool } from "./run-tool.js";

const stackQueries: readonly Query[] = [
  ...commonQueries,
  {
    names: ["contents"],
    summary: "the packages in it",
    takesName: true,
    answer({ view, name }) {
      const stack = view.find(name);
      if (stack !== undefined) return lines(stackContents(view, stack));
      // rosstack complains and succeeds.
      const warning = diagnostic("warning", `there is no stack "${name}"`, { hint: view.hintFor(name) });
      return { ...lines([]), problems: [warning] };
    },
  },
  containsQuery("contains", "name", "the stack that holds the named package"),
  containsQuery("contains-path", "path", "the folder of that stack"),
];

function containsQuery(command: string, field: "name" | "path", summary: string): Query {
  return {
    names: [command],
    summary,
    takesName: true,
    answer({ view, name }) {
      const hint = '"tsbuild stack list" shows the stacks that are found';
      const stack = located(stackContaining(view, name) ?? fail(`no stack holds a package "${name}"`, { hint }));
      return lines([stack[field]], stack);
    },
  };
}

const examples = ["tsbuild stack list", "tsbuild stack contents navigation", "tsbuild stack contains move_base --json"];

export const run: Run = (invocation) =>
  runTool({ name: "stack", kind: "stack", examples, queries: stackQueries }, invocation);
