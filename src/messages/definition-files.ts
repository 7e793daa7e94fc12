import { basename, join } from "node:path";
import { isFile, listFolder } from "../system/files.js";
import { rosRoot } from "../system/places.js";
import { didYouMean } from "../system/suggest.js";
import { actionsBehind, expandAction } from "./actions.js";
import { builtinTypes, HEADER_TYPE, type Source } from "./definition.js";
import { readSource } from "./parse.js";

/** Gives the folder of a package. */
export type Locate = (pkg: string) => string | undefined;

export type Kind = "msg" | "srv";

/** What people write who are used to C or Python. */
const familiarNames = new Map([
  ["int", "int32"],
  ["uint", "uint32"],
  ["short", "int16"],
  ["long", "int64"],
  ["float", "float32"],
  ["double", "float64"],
  ["boolean", "bool"],
  ["str", "string"],
]);

export function splitType(type: string): { pkg: string; name: string } {
  const slash = type.indexOf("/");
  return { pkg: type.slice(0, Math.max(slash, 0)), name: type.slice(slash + 1) };
}

/** The names of the types in a package's `msg` or `srv` folder. */
export function typeNames(dir: string, kind: Kind): string[] {
  return listFolder(join(dir, kind))
    .filter((entry) => entry.endsWith(`.${kind}`) && !entry.startsWith("."))
    .map((entry) => basename(entry, `.${kind}`));
}

export function findSource(type: string, kind: Kind, locate: Locate): Source | undefined {
  const { pkg, name } = splitType(type);
  const dir = locate(pkg);
  if (dir !== undefined) {
    const file = join(dir, kind, `${name}.${kind}`);
    if (isFile(file)) return readSource(file);
    // An action's messages are known before a build has written them.
    const actions = kind === "msg" ? actionsBehind(name) : [];
    const action = actions.map((each) => join(dir, "action", `${each}.action`)).find(isFile);
    if (action !== undefined) return expandAction(action).get(name);
  }
  return kind === "msg" && type === HEADER_TYPE ? readSource(join(rosRoot, "messages", "Header.msg")) : undefined;
}

export interface Search {
  readonly locate: Locate;
  /** The packages in which to look for what was meant. */
  readonly packages: readonly string[];
  /** The package of the file that names the type, whose own types need no prefix. */
  readonly from?: string;
}

/** Says why `findSource` found nothing, and what may have been meant. */
export function explainMissing(type: string, kind: Kind, search: Search): { message: string; hint: string } {
  const { pkg, name } = splitType(type);
  const dir = search.locate(pkg);
  if (dir === undefined) {
    const near = didYouMean(type, typesNamed(name, kind, search)) ?? didYouMean(pkg, search.packages);
    const remedy = search.from === undefined ? "" : `, and add <depend package="${pkg}"/> to the manifest`;
    return {
      message: `unknown type "${type}": the package "${pkg}" was not found`,
      hint: near ?? `install ${pkg} or put it on ROS_PACKAGE_PATH${remedy}`,
    };
  }
  const local = pkg === search.from;
  const builtin = local
    ? (builtinTypes.find((each) => each === name.toLowerCase()) ?? familiarNames.get(name))
    : undefined;
  const message = `unknown type "${local ? name : type}"`;
  const meant = builtin ?? typesNamed(name, kind, search)[0];
  if (meant !== undefined) return { message, hint: `did you mean "${meant}"?` };

  const near = didYouMean(name, [...typeNames(dir, kind), ...(local ? [...builtinTypes, "Header"] : [])]);
  const qualified = local ? near : near?.replace('"', `"${pkg}/`);
  return { message, hint: qualified ?? `there is no ${join(dir, kind, `${name}.${kind}`)}` };
}

function typesNamed(name: string, kind: Kind, { locate, packages }: Search): string[] {
  const holdsIt = (pkg: string): boolean => {
    const dir = locate(pkg);
    return dir !== undefined && isFile(join(dir, kind, `${name}.${kind}`));
  };
  return packages.filter(holdsIt).map((pkg) => `${pkg}/${name}`);
}
