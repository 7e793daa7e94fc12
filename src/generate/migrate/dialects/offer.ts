// What a package offers to those that depend on it, once the libraries in its manifest are matched with its targets.
import { join } from "node:path";
import type { Listfiles } from "../../../listfiles/listfiles.js";
import { distinct, isConstant, type Target } from "../targets.js";
import { linkNameOf, type Usage } from "../../infer/exported-usage.js";
import { callsTo, once } from "../lookups.js";

export interface OwnLibrary {
  /** What followed `-l` under rosbuild. */
  readonly linkName: string;
  readonly target: string;
  readonly offered: boolean;
}

export function ownLibraries(targets: readonly Target[], listfiles: Listfiles | undefined, usage: Usage): OwnLibrary[] {
  const libraries = distinct(targets)
    .filter(
      ({ kind, testOnly, statement }) =>
        kind === "library" && !testOnly && !statement.args.includes("EXCLUDE_FROM_ALL"),
    )
    .flatMap((target) =>
      target.names.map((name) => ({
        linkName: outputName(name, listfiles) ?? name,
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

const outputNames = once((listfiles: Listfiles) => {
  const settings = callsTo(listfiles, "set_target_properties").filter(({ args }) => args.includes("OUTPUT_NAME"));
  return new Map(
    settings.flatMap(({ args }) => {
      const [value] = listfiles.values(args[args.indexOf("OUTPUT_NAME") + 1] ?? "");
      return listfiles.values(args[0] ?? "").map((name) => [name, value] as const);
    }),
  );
});

/** The name that the CMake files give a target's file, if they give one. */
export function outputName(name: string, listfiles: Listfiles | undefined): string | undefined {
  return listfiles && outputNames(listfiles).get(name);
}
