// The targets that a package's CMake files declare, and the names that they get outside rosbuild.
import { basename } from "node:path";
import { reservedTargets, targetName } from "../emit/target-names.js";
import type { Listfiles, Statement } from "../../listfiles/listfiles.js";
import { hasVariable, unquote } from "../../listfiles/variables.js";
import { callsTo, groupBy, scopeOf } from "./lookups.js";

export type TargetKind = "library" | "module" | "program" | "gtest" | "other";

export interface Declaration {
  readonly statement: Statement;
  readonly kind: TargetKind;
  /** The argument that names it, and what that can stand for: several names in a loop or a macro. */
  readonly text: string;
  readonly names: readonly string[];
}

export interface Target extends Declaration {
  /** Turns one of its names, or an argument that stands for them, into the name after migration. */
  readonly rename: (text: string) => string;
  /** Whether its file can keep the old name when the target cannot. */
  readonly keepsFileName: boolean;
  readonly testOnly: boolean;
}

/** The target names of the workspace's other packages, with which a catkin workspace shares one namespace. */
export type ForeignTargets = ReadonlyMap<string, TargetKind>;

function kindOf({ name, args }: Statement): TargetKind | undefined {
  if (
    /^add_(library|executable)$/.test(name) &&
    /^(IMPORTED|ALIAS|INTERFACE|OBJECT)$/m.test(args.slice(1, 3).join("\n"))
  ) {
    return args.includes("IMPORTED") ? undefined : "other";
  }
  if (/^(rosbuild_)?add_library$/.test(name)) return args.includes("MODULE") ? "module" : "library";
  if (/^rosbuild_add_(library_module|swigpy_library)$/.test(name)) return "module";
  if (/^(rosbuild_)?add_executable$/.test(name)) return "program";
  if (/^rosbuild_add_gtest(_future|_labeled)?$/.test(name)) return "gtest";
  return name === "add_custom_target" ? "other" : undefined;
}

export function nameIndex({ name }: Statement): number {
  return name === "rosbuild_add_gtest_labeled" ? 1 : 0;
}

/** Whether every configuration has this target, under one name that the text tells. */
export function isConstant({ statement, names }: Declaration): boolean {
  return !statement.conditional && !statement.excludedFromAll && names.length === 1 && !names.some(hasVariable);
}

export function isInstalled({ kind, testOnly, statement }: Target): boolean {
  return kind !== "other" && !testOnly && !statement.args.includes("EXCLUDE_FROM_ALL");
}

/** Declarations that differ only in their place. A variable that is set anew for each stands for all its values in each. */
function likeness({ text, kind, statement: { name, args } }: Declaration): string {
  const swigModule = name === "rosbuild_add_swigpy_library" ? args[1] : "";
  return [text, kind, swigModule, args.includes("STATIC"), args.includes("EXCLUDE_FROM_ALL")].join(" ");
}

/** The first of each group of such declarations, for whoever goes through all their names. */
export function distinct<Each extends Declaration>(declarations: readonly Each[]): Each[] {
  return [...groupBy(declarations, (each) => [likeness(each)]).values()].flatMap((group) => group.slice(0, 1));
}

/** Each target's first declaration. Old CMake let a second one add sources to it. */
export function findDeclarations({ statements, values }: Listfiles): Declaration[] {
  const declarations: Declaration[] = [];
  const scopes = new Map<string, Set<unknown>>();
  for (const statement of statements) {
    const kind = kindOf(statement);
    const text = statement.args[nameIndex(statement)];
    if (kind === undefined || text === undefined) continue;
    const names = values(text);
    if (names.length === 1 && !hasVariable(names.join())) {
      const earlier = scopes.get(names.join()) ?? new Set();
      if ([statement.file, ...statement.blocks].some((scope) => earlier.has(scope))) continue;
      scopes.set(names.join(), earlier.add(scopeOf(statement)));
    }
    declarations.push({ statement, kind, text, names });
  }
  return declarations;
}

export function nameTargets(listfiles: Listfiles, pkg: string, foreign: ForeignTargets): Target[] {
  const declarations = findDeclarations(listfiles);
  const marked = new Set(
    ["rosbuild_declare_test", "rosbuild_add_gtest_build_flags"]
      .flatMap((name) => callsTo(listfiles, name))
      .flatMap(({ args }) => listfiles.values(args[0] ?? "")),
  );
  // rosbuild told bin/a, test/a and a apart. The one without a folder, or else the first, keeps the name.
  const keepers = new Map<string, { name: string; kind: TargetKind }>();
  for (const { names, kind } of distinct(declarations)) {
    for (const name of names) {
      const keeper = keepers.get(basename(name));
      if (keeper === undefined || (keeper.name.includes("/") && !name.includes("/")))
        keepers.set(basename(name), { name, kind });
    }
  }

  const named = new Map<string, Target>();
  return declarations.map((declaration) => {
    const like = named.get(likeness(declaration));
    if (like !== undefined) return { ...like, ...declaration };
    const { kind, names } = declaration;
    const isLibrary = kind === "library" || kind === "module";
    const rivals = names.flatMap((name) => {
      const keeper = keepers.get(basename(name));
      return keeper === undefined || keeper.name === name ? [] : [keeper.kind];
    });
    // A library's name is also its file's, so it gives way only to another library.
    const isTaken = (name: string): boolean =>
      reservedTargets.has(name) || (isLibrary ? name !== pkg && foreign.get(name) === "library" : foreign.has(name));
    const clashes = names.some((name) => isTaken(basename(name)));
    const rename = (text: string): string => {
      const name = unquote(text).replace(/\$\{[^}]*\}|[^$/]+|\$/g, (part) =>
        hasVariable(part) ? part : targetName(part),
      );
      if (rivals.length > 0) return `${pkg}_${name.replaceAll("/", "_")}`;
      return clashes ? `${pkg}_${basename(name)}` : basename(name);
    };
    const keepsFileName = kind === "program" && !rivals.includes("program") && !rivals.includes("gtest");
    const testOnly = kind === "gtest" || (names.length > 0 && names.every((name) => marked.has(name)));
    const target = { ...declaration, rename, keepsFileName, testOnly };
    named.set(likeness(declaration), target);
    return target;
  });
}
