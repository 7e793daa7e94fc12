// What a name on the command line stands for.
import { fail } from "../system/diagnostic.js";
import type { Package } from "./package.js";
import { isStackFolder, stackOf } from "./stacks.js";
import type { Workspace } from "./workspace.js";

/** A package, or else the source packages of a stack. A shell's completion leaves a slash after a folder's name. */
export function meaningOf(workspace: Workspace, word: string): { isStack: boolean; packages: Package[] } {
  const name = word.replace(/\/+$/, "");
  const stack = workspace.find(name) === undefined ? workspace.stacks.get(name) : undefined;
  if (stack === undefined) return { isStack: false, packages: [workspace.require(name)] };

  const packages = isStackFolder(stack.dir)
    ? workspace.below(stack.dir).filter((pkg) => stackOf(workspace, pkg)?.dir === stack.dir)
    : stack.manifest.dependencies
        .flatMap((each) => workspace.packages.get(each.name) ?? [])
        .filter(({ origin }) => origin === "source");
  if (packages.length === 0) {
    fail(`the stack ${name} has no source package`, {
      file: stack.manifest.file,
      hint: "put the folders of its packages on ROS_PACKAGE_PATH",
    });
  }
  return { isStack: true, packages };
}

export function packagesNamed(workspace: Workspace, words: readonly string[]): Package[] {
  return words.flatMap((word) => meaningOf(workspace, word).packages);
}
