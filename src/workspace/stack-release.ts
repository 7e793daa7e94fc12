// What a stack says of its releases. Apart from stacks.ts, so that finding packages loads no reader of CMake text.
import { join } from "node:path";
import { CMAKE_LISTS, readListfiles } from "../listfiles/listfiles.js";
import { valuesAfter } from "../listfiles/variables.js";
import { DiagnosticError } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { readText } from "../system/text.js";
import { readableManifest } from "./package.js";
import type { Stack } from "./stacks.js";

export interface DeclaredRelease {
  /** A variable that the file does not set stays in it. */
  readonly version?: string;
  /** Regular expressions for the paths to leave out. */
  readonly ignored: readonly string[];
}

const IGNORED = "${CPACK_SOURCE_IGNORE_FILES}";

/** A stack's CMakeLists.txt is a few plain calls, so each is taken to run. */
export function declaredRelease({ name, dir }: Stack): DeclaredRelease {
  const lists = join(dir, CMAKE_LISTS);
  const read = (file: string): string | undefined =>
    file === CMAKE_LISTS && isFile(lists) ? readText(lists) : undefined;
  const { statements } = readListfiles({ name, dir, read });
  const index = statements.findLastIndex((each) => each.name === "rosbuild_make_distribution");
  return {
    version: valuesAfter(statements.slice(0, index))(statements[index]?.args ?? [])[0],
    ignored: valuesAfter(statements)([IGNORED]).filter((pattern) => pattern !== IGNORED),
  };
}

/** From the manifest, or else from where older stacks state it: in their CMakeLists.txt. A broken file states none. */
export function stackVersion(stack: Stack): string | undefined {
  try {
    return readableManifest(stack)?.version ?? declaredRelease(stack).version;
  } catch (error) {
    if (error instanceof DiagnosticError) return undefined;
    throw error;
  }
}
