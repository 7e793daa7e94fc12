// Indexes of a package's statements, so that no rule has to search them all for each command.
import type { Listfiles, Statement } from "../../listfiles/listfiles.js";
import { memoised } from "../../system/memo.js";

/** Has `compute` run once for each owner. */
export function once<Owner extends object, Value>(compute: (owner: Owner) => Value): (owner: Owner) => Value {
  const cached = memoised<Owner, undefined, Value>(compute);
  return (owner) => cached(owner, undefined);
}

/** Each item under each of its keys, in the order given. */
export function groupBy<Item, Key>(items: Iterable<Item>, keysOf: (item: Item) => readonly Key[]): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const group = groups.get(key);
      if (group === undefined) groups.set(key, [item]);
      else group.push(item);
    }
  }
  return groups;
}

const byName = once(({ statements }: Listfiles) => groupBy(statements, ({ name }) => [name]));

export function callsTo(listfiles: Listfiles, name: string): readonly Statement[] {
  return byName(listfiles).get(name) ?? [];
}

export function calls(listfiles: Listfiles, pattern: RegExp): boolean {
  return [...byName(listfiles).keys()].some((name) => pattern.test(name));
}

const assigned = once((listfiles: Listfiles) => new Set(callsTo(listfiles, "set").map(({ args }) => args[0])));

export function isAssigned(variable: string, { listfiles }: { readonly listfiles: Listfiles }): boolean {
  return assigned(listfiles).has(variable);
}

const words = once(
  ({ statements }: Listfiles) => new Set(statements.flatMap(({ args }) => args.join(" ").match(/\w+(::\w+)?/g) ?? [])),
);

/** Whether any argument holds one of these names. */
export function mentions(listfiles: Listfiles, ...names: string[]): boolean {
  return names.some((name) => words(listfiles).has(name));
}

/** Statements with the same scope run under the same conditions. */
export function scopeOf({ blocks, file }: Statement): object | string {
  return blocks.at(-1) ?? file;
}
