// A catkin or plain CMake package offers its users what it installs, which is known only once it is built.
import { basename } from "node:path";
import { filesBelow, textIfAny } from "../../system/files.js";
import { memoised } from "../../system/memo.js";
import { dependencyClosure } from "../../workspace/dependency-graph.js";
import type { Package } from "../../workspace/package.js";
import { isProject } from "../../workspace/projects.js";
import type { Workspace } from "../../workspace/workspace.js";
import { UNKNOWN } from "../outline.js";
import type { Reading } from "./reading.js";

/** The names of a package's files, and the text of its CMake code. */
const wordsOf = memoised((_: Workspace, { name, dir }: Package): string =>
  filesBelow(dir)
    .map((file) => basename(file) + (/(CMakeLists\.txt|\.cmake)$/.test(file) ? ` ${textIfAny(file)}` : ""))
    .join("\n")
    .replaceAll("${PROJECT_NAME}", name),
);

/** Whether such a dependency mentions what a search has not found. If so, that is listed as unchecked. */
export function mayBeOffered({ workspace, outline }: Reading, name: string): boolean {
  const { pkg, unchecked } = outline;
  const literal = basename(name).replace(/\W/g, "\\$&");
  const mention = new RegExp(`(?<![a-z\\d])(?:lib|find)?${literal}(?:config)?(?![a-z\\d])`, "i");
  const offerer = dependencyClosure(workspace, [pkg]).find(
    (each) => each !== pkg && isProject(each) && mention.test(wordsOf(workspace, each)),
  );
  if (offerer !== undefined) unchecked.push(`whether ${offerer.name} will provide ${name}`);
  return offerer !== undefined;
}

/** `find_package` runs the CMake code that these packages, and those below them, have written for their users. */
export function passOverExtras({ workspace, reader, scope, folder }: Reading, found: readonly Package[]): void {
  for (const pkg of dependencyClosure(workspace, found).filter(isProject)) {
    if (!/\bCFG_EXTRAS\b|config\.cmake/i.test(wordsOf(workspace, pkg))) continue;
    reader.passOver(`the CMake code that ${pkg.name} gives its users`);
    scope.set("CMAKE_MODULE_PATH", [...scope.list("CMAKE_MODULE_PATH"), UNKNOWN]);
    folder.flags.push(UNKNOWN);
  }
}
