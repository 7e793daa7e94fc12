import { isWithin } from "../../system/files.js";
import { foldersUpFrom } from "../../system/paths.js";
import type { Discovery } from "./discover.js";
import type { Root } from "./roots.js";
import { isStackFolder } from "../stacks.js";

/** An environment variable has a limited size. */
const MAX_ENTRIES_FOR_A_ROOT = 100;

/** A ROS_PACKAGE_PATH that leads to the `visible` packages. `first` is one that overrules the order of the roots. */
export function searchPathFor(roots: readonly Root[], visible: readonly Discovery[], first?: Discovery): string[] {
  const entries = roots.flatMap((root) => (root.kind === "nearby" ? nearbyEntries(root, visible) : root.path));
  return [...new Set([...(first ? [first.path] : []), ...entries])];
}

/** A nearby folder may be vast, so children get only the stacks and packages in it. */
function nearbyEntries(root: Root, visible: readonly Discovery[]): string[] {
  const inside = visible.filter((each) => each.root === root);
  if (inside.length > MAX_ENTRIES_FOR_A_ROOT || isStackFolder(root.path)) return [root.path];
  return inside.map(
    ({ path }) =>
      foldersUpFrom(path).findLast((folder) => isWithin(root.path, folder) && isStackFolder(folder)) ?? path,
  );
}
