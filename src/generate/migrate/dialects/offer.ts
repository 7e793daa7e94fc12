// What a package offers to those that depend on it, once the libraries in its manifest are matched with its targets.
import { join } from "node:path";
import type { Listfiles } from "../../../listfiles/listfiles.js";
import { isConstant, type Target } from "../targets.js";
import { linkNameOf, type Usage } from "../../infer/exported-usage.js";

export interface OwnLibrary {
  /** What followed `-l` under rosbuild. */
  readonly linkName: string;
  readonly target: string;
  readonly offered: boolean;
}

export function ownLibraries(targets: readonly Target[], listfiles: Listfiles | undefined, usage: Usage): OwnLibrary[] {
  const libraries = targets
    .filter(
      ({ kind, testOnly, statement }) =>
        kind === "library" && !testOnly && !statement.args.includes("EXCLUDE_FROM_ALL"),
    )
    .flatMap((target) =>
      target.names.map((name) => ({
        linkName: outputName(name, listfiles),
        target: target.rename(name),
        constant: isConstant(target),
      })),
    );
  const named = usage.libraries.map(linkNameOf);
  // A manifest that gives only -L leaves its dependants to choose among the libraries.
  const offersAll =
    usage.libraryDirs.some((folder) => !folder.startsWith("/")) &&
    !libraries.some(({ linkName }) => named.includes(linkName));
  return libraries.map(({ linkName, target, constant }) => ({
    linkName,
    target,
    offered: named.includes(linkName) || (offersAll && constant),
  }));
}

/** The rest of the usage. A library that the package keeps ready-built is given by its path. */
export function withoutOwnLibraries(usage: Usage, own: readonly OwnLibrary[], files: readonly string[]): Usage {
  const prebuilt = (name: string): string | undefined =>
    usage.libraryDirs
      .flatMap((folder) => [`lib${name}.so`, `lib${name}.a`].map((file) => join(folder, file)))
      .find((file) => files.includes(file));
  const libraries = usage.libraries.filter((each) => !own.some(({ linkName }) => linkName === linkNameOf(each)));
  return {
    ...usage,
    libraries: libraries.map((name) => prebuilt(name) ?? name),
    libraryDirs: usage.libraryDirs.filter((folder) => folder.startsWith("/")),
  };
}

function outputName(name: string, listfiles: Listfiles | undefined): string {
  const setting = listfiles?.statements.findLast(
    (each) =>
      each.name === "set_target_properties" &&
      each.args.includes("OUTPUT_NAME") &&
      listfiles.values(each.args[0] ?? "").includes(name),
  );
  const [value = name] =
    (setting && listfiles?.values(setting.args[setting.args.indexOf("OUTPUT_NAME") + 1] ?? "")) ?? [];
  return value;
}
