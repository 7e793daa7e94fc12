import { basename, dirname, join, parse, resolve } from "node:path";
import { type Diagnostic, diagnostic } from "../system/diagnostic.js";
import { isFile, listFolder } from "../system/files.js";
import { didYouMean } from "../system/suggest.js";
import { type BuildFiles, isLiteral } from "./build-files.js";

const ADDS_TARGET = /^(rosbuild_)?add_(executable|library)$/;

/** Commands after which a source that is not there yet may well appear. */
const MAY_GENERATE = /^(add_custom_command|configure_file|execute_process|file|include|rosbuild_untar_file|.*wrap.*)$/;

/** The source files that a CMakeLists names outright, and that are not there. */
export function missingSources({ pkg, calls }: BuildFiles): Diagnostic[] {
  const generators = calls.filter(({ name, args }) => MAY_GENERATE.test(name) && !args[0]?.endsWith("rosbuild.cmake"));
  const mayBeGenerated = (source: string): boolean =>
    generators.some(({ args }) => args.some((each) => each.includes(parse(source).name)));

  return calls
    .filter(({ name }) => ADDS_TARGET.test(name))
    .flatMap(({ args, file, line, isCertain }) =>
      args
        .slice(1)
        .filter((source) => isLiteral(source) && /\.(c|cc|cpp|cxx)$/.test(source))
        .filter((source) => !isFile(resolve(dirname(file), source)) && !mayBeGenerated(source))
        .map((source) => {
          const neighbours = listFolder(join(dirname(file), dirname(source)));
          const severity =
            isCertain && !args.includes("EXCLUDE_FROM_ALL") && generators.length === 0 ? "error" : "warning";
          const hint = didYouMean(basename(source), neighbours) ?? "restore the file, or take its target out";
          return diagnostic(severity, `${pkg.name} compiles ${source}, which does not exist`, { file, line, hint });
        }),
    );
}
