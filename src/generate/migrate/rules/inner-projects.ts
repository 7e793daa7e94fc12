// Libraries that a package links from a CMake project inside it, such as Thirdparty/g2o. People built those by hand.
import { dirname, join } from "node:path";
import { CMAKE_LISTS, packagePath, type Listfiles, type Statement } from "../../../listfiles/listfiles.js";
import { hasVariable } from "../../../listfiles/variables.js";
import { diagnostic, displayPath, type Diagnostic } from "../../../system/diagnostic.js";
import { foldersAbove } from "../../package-files.js";
import { callsTo } from "../lookups.js";

export interface InnerLibrary {
  /** The `target_link_libraries` that names it. */
  readonly statement: Statement;
  /** Relative to the package. */
  readonly project: string;
  readonly library: string;
}

const RUNS_COMMANDS = /^(add_custom_\w+|execute_process|externalproject_add)$/;

/** A library that is among the package's `files` is the user's own build, and is left alone. */
export function innerLibraries(listfiles: Listfiles, has: (file: string) => boolean): InnerLibrary[] {
  const { scripts, statements, values } = listfiles;
  const commandWords = statements
    .filter(({ name }) => RUNS_COMMANDS.test(name))
    .flatMap(({ args }) => args.flatMap(values));
  const isUnbuilt = (project: string): boolean =>
    !scripts.has(join(project, CMAKE_LISTS)) && !commandWords.some((word) => word.includes(project));
  return callsTo(listfiles, "target_link_libraries").flatMap((statement) =>
    statement.args
      .slice(1)
      .flatMap(values)
      .filter((item) => /\/lib[^/]+\.(so|a)$/.test(item))
      .map((item) => packagePath(item, dirname(statement.file)))
      .flatMap((library) => {
        if (hasVariable(library) || has(library)) return [];
        const project = foldersAbove(library).findLast((folder) => has(join(folder, CMAKE_LISTS)) && isUnbuilt(folder));
        return project === undefined ? [] : { statement, project, library };
      }),
  );
}

/** Warns of the projects that tsbuild has built for a package, and that its new CMakeLists will not. */
export function unbuiltProjects(
  { dir }: { readonly dir: string },
  carried: readonly string[],
  listfiles: Listfiles,
  files: readonly string[],
): Diagnostic[] {
  const inner = innerLibraries(listfiles, (file) => files.includes(file)).map(({ project }) => join(dir, project));
  return carried
    .filter((project) => !inner.includes(project))
    .map((project) =>
      diagnostic(
        "warning",
        `this needs a library of the CMake project in ${displayPath(project)}, and will not build it`,
        {
          file: join(dir, CMAKE_LISTS),
          hint: "build that project first, or add it with add_subdirectory()",
        },
      ),
    );
}
