import type { Workspace } from "../workspace/workspace.js";
import { stackVersion } from "../workspace/stack-release.js";
import { stackOf } from "../workspace/stacks.js";

/** What the macros may ask about any name: a package's folder or its stack, and a stack's folder or version. */
const topics = {
  package: { of: "packages", answer: (workspace, name) => workspace.find(name)?.dir },
  container: {
    of: "packages",
    answer: (workspace, name) => {
      const pkg = workspace.find(name);
      return pkg && stackOf(workspace, pkg)?.name;
    },
  },
  stack: { of: "stacks", answer: (workspace, name) => workspace.stacks.get(name)?.dir },
  version: {
    of: "stacks",
    answer: (workspace, name) => {
      const stack = workspace.stacks.get(name);
      return stack && stackVersion(stack);
    },
  },
} satisfies Record<
  string,
  { of: "packages" | "stacks"; answer: (workspace: Workspace, name: string) => string | undefined }
>;

export type Topic = keyof typeof topics;

export function answer(workspace: Workspace, topic: Topic, name: string): string {
  try {
    return topics[topic].answer(workspace, name) ?? "";
  } catch {
    return ""; // A broken stack.xml matters only to a package that asks about it, and the macro then says so.
  }
}

/** Every answer, as two lists per topic, so that a macro needs no process to ask. */
export function allAnswers(workspace: Workspace): Record<string, readonly string[]> {
  const lists: Record<string, readonly string[]> = {};
  for (const topic of Object.keys(topics) as Topic[]) {
    const known = [...workspace[topics[topic].of].keys()]
      .map((name) => [name, answer(workspace, topic, name)] as const)
      .filter(([, value]) => value !== "");
    lists[`${topic}_names`] = known.map(([name]) => name);
    lists[`${topic}_values`] = known.map(([, value]) => value);
  }
  return lists;
}
