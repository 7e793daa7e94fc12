import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { CMAKE_LISTS } from "../listfiles/listfiles.js";
import { hasVariable } from "../listfiles/variables.js";
import { writtenFiles } from "../make/outputs/ledger.js";
import { fail } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { BACKUPS } from "../system/places.js";
import { declaredRelease, stackVersion } from "../workspace/stack-release.js";
import type { Stack } from "../workspace/stacks.js";

export interface Distribution {
  readonly version: string;
  /** The stack's sources, relative to it, each folder before its content. */
  readonly paths: string[];
}

const NEVER_SOURCE = /^(\.git|\.svn|\.hg|\.bzr|CVS|__pycache__|\.#.*|.*~|.*\.pyc)$/;
const OUTPUT_FOLDERS = ["build", BACKUPS, "msg_gen", "srv_gen"];

/** Leaves out all that builds have made, so that the answer is the same before and after one. */
export function planDistribution(stack: Stack): Distribution {
  const lists = join(stack.dir, CMAKE_LISTS);
  const declared = declaredRelease(stack);
  const ignored = declared.ignored.map((pattern) => toRegExp(pattern, lists));
  const version =
    declared.version === undefined || hasVariable(declared.version) ? stackVersion(stack) : declared.version;
  if (version === undefined || !/^\w[\w.+~-]*$/.test(version)) {
    fail(version === undefined ? "the stack states no version" : `"${version}" cannot be a version`, {
      file: isFile(lists) ? lists : stack.manifest.file,
      hint: "call rosbuild_make_distribution(1.0.0) in its CMakeLists.txt, or put <version> in its stack.xml",
    });
  }
  // `--out` may have put an earlier tarball among the sources.
  const isTarball = (name: string): boolean => name === `${stack.name}-${version}.tar.gz`;
  const isIgnored = (path: string, isFolder: boolean): boolean =>
    ignored.some((pattern) => pattern.test(`/${stack.name}/${path}${isFolder ? "/" : ""}`)) ||
    isTarball(basename(path));
  return { version, paths: sourcesOf(stack.dir, isIgnored) };
}

function sourcesOf(root: string, isIgnored: (path: string, isFolder: boolean) => boolean): string[] {
  const outputs = new Set<string>();
  const visit = (folder: string): string[] => {
    const dir = join(root, folder);
    const entries = readdirSync(dir, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    if (entries.some(({ name }) => name === "manifest.xml" || name === "stack.xml")) {
      for (const file of [...writtenFiles({ dir }), ...OUTPUT_FOLDERS.map((name) => join(dir, name))])
        outputs.add(file);
    }
    return entries.flatMap((entry) => {
      const path = join(folder, entry.name);
      if (NEVER_SOURCE.test(entry.name) || outputs.has(join(root, path)) || isIgnored(path, entry.isDirectory()))
        return [];
      if (!entry.isDirectory()) return entry.isFile() || entry.isSymbolicLink() ? [path] : [];
      // A folder that holds only outputs would not be there in a fresh checkout.
      const content = visit(path);
      return content.length > 0 ? [path, ...content] : [];
    });
  };
  return visit("");
}

function toRegExp(pattern: string, file: string): RegExp {
  try {
    return new RegExp(pattern);
  } catch {
    return fail(`"${pattern}" in CPACK_SOURCE_IGNORE_FILES is not a regular expression`, {
      file,
      hint: "write a path such as /experimental/",
    });
  }
}
