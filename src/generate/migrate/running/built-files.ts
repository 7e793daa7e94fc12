// The files that a package's targets are built as, under rosbuild and afterwards.
import { basename } from "node:path";
import { hasVariable, unquote } from "../../../listfiles/variables.js";
import { outputName } from "../dialects/offer.js";
import { once } from "../lookups.js";
import type { Migration } from "../migration.js";
import { distinct, type Target } from "../targets.js";

export interface BuiltFile {
  readonly target: Target;
  readonly isLibrary: boolean;
  /** Names, without folders. */
  readonly before: string;
  readonly after: string;
}

export const builtFiles: (migration: Migration) => BuiltFile[] = once(({ targets, listfiles }) =>
  distinct(targets).flatMap((target) => {
    const { kind, statement, keepsFileName, rename } = target;
    if (kind === "other" || statement.args.includes("STATIC")) return [];
    const isLibrary = kind === "library" || kind === "module";
    const swigModule = statement.name === "rosbuild_add_swigpy_library" ? unquote(statement.args[1] ?? "") : undefined;
    return target.names
      .filter((name) => !hasVariable(name))
      .map((name) => {
        const fileOf = (stem: string): string => {
          const given = outputName(name, listfiles) ?? stem;
          if (swigModule !== undefined) return `_${listfiles.values(swigModule).join()}.so`;
          return isLibrary ? `lib${given}.so` : given;
        };
        const before = fileOf(basename(name));
        return { target, isLibrary, before, after: keepsFileName ? before : fileOf(rename(name)) };
      });
  }),
);

/** The new name for each name that no file of the package has any longer. */
export function renamedFiles(
  migration: Migration,
  { libraries }: { readonly libraries: boolean },
): Map<string, string> {
  const files = builtFiles(migration).filter(({ isLibrary }) => isLibrary === libraries);
  const remaining = new Set(files.map(({ after }) => after));
  return new Map(files.filter(({ before }) => !remaining.has(before)).map(({ before, after }) => [before, after]));
}
