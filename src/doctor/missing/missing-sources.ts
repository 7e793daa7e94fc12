import { basename, dirname, relative } from "node:path";
import { diagnostic } from "../../system/diagnostic.js";
import { isFile, isFolder, listFolder } from "../../system/files.js";
import { BUILD_TREE } from "../../system/places.js";
import { didYouMean } from "../../system/suggest.js";
import { isKnown, type Lack, type Outline } from "../outline.js";
import { isMentioned } from "./forecast.js";

/** CMake tries these on a name that is no file. */
const SUFFIXES = ["", ".c", ".C", ".c++", ".cc", ".cpp", ".cxx", ".cu", ".h", ".hh", ".hpp", ".hxx", ".in"];

/** The source files that a package's targets name, and that are not there. CMake stops at one, even a test's. */
export function missingSources(outline: Outline): Lack[] {
  const { pkg, targets, writesUnseen, unchecked } = outline;
  return targets.flatMap((target) =>
    target.sources.flatMap(({ value: source, file, line, isCertain }) => {
      if (!isKnown(source)) unchecked.push("sources whose names are worked out while CMake runs");
      if (!isKnown(source) || isFolder(source) || SUFFIXES.some((suffix) => isFile(source + suffix))) return [];
      if (source.includes(`/${BUILD_TREE}/`) || isMentioned([outline], source)) return [];
      const hint =
        didYouMean(basename(source), listFolder(dirname(source))) ?? "restore the file, or take its target out";
      const message = `${pkg.name} compiles ${relative(pkg.dir, source)}, which does not exist`;
      return diagnostic(isCertain && target.isCertain && !writesUnseen ? "error" : "warning", message, {
        file,
        line,
        hint,
      });
    }),
  );
}
