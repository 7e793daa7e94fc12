// For Makefiles that ask rospack: what cmake/legacy/build-folder.cmake does for CMake's targets.
import { join } from "node:path";
import { isFile, isFolder } from "../../system/files.js";
import { BUILD_TREE } from "../../system/places.js";

const FOLDER_OPTION = String.raw`(?:-[IL]|-isystem|-iquote|-idirafter)\s*|-Wl,(?:--?rpath(?:-link)?|-R)(?:[,=]|\s+-Wl,)?`;

/** Has each path below the package's `build/` lead to its build tree: a search folder as well, and a file instead. */
export function reachingTree(flags: string, dir: string): string {
  const tree = join(dir, BUILD_TREE);
  if (!isFolder(tree)) return flags;
  const build = join(dir, "build").replace(/[^\w/]/g, "\\$&");
  const path = new RegExp(String.raw`((?<=^|\s)(?:${FOLDER_OPTION}))?${build}(/[^\s,:]*|(?![^\s,:]))`, "g");
  return flags.replace(path, (text, option: string | undefined, rest: string) => {
    if (option !== undefined) return `${option}${tree}${rest} ${text}`;
    return isFile(tree + rest) ? tree + rest : text;
  });
}
