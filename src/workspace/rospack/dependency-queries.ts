import { type Diagnostic, DiagnosticError, fail } from "../../system/diagnostic.js";
import { cycleDiagnostic } from "../dependency-graph.js";
import { byName, mayMention, type Package } from "../package.js";
import { predecessorsIn, walk } from "../walk.js";
import type { View } from "./view.js";

type Next = (entry: Package) => readonly Package[];

/** The number of paths through a graph can double with each layer. */
const MAX_PATHS = 1_000_000;

export function requireEntry(view: View, name: string): Package {
  return view.find(name) ?? fail(`there is no ${view.kind} "${name}"`, { hint: view.hintFor(name) });
}

/** What is wrong anywhere below an entry. rospack answers all the same, and then fails. */
export function problemsBelow(view: View, entry: Package): Diagnostic[] {
  const problems: Diagnostic[] = [];
  walk([entry], view.dependencies, { enter: (each) => problems.push(...view.problems(each)) });
  return problems;
}

/** The roots and all that they lead to, each on entering it or on leaving it. Fails on a cycle. */
export function traverse(
  view: View,
  roots: Iterable<Package>,
  when: "enter" | "leave",
  next: Next = view.dependencies,
): Package[] {
  const order: Package[] = [];
  walk(roots, next, {
    [when]: (entry: Package) => order.push(entry),
    cycle(chain) {
      if (view.workspace !== undefined && chain.some(({ origin }) => origin !== "source")) return;
      throw new DiagnosticError([cycleDiagnostic(chain, view.find)]);
    },
  });
  return order;
}

/** Dependencies first, without the entry itself. */
export function allDependencies(view: View, entry: Package): Package[] {
  return traverse(view, [entry], "leave").slice(0, -1);
}

export function directDependants(view: View, entry: Package): Package[] {
  return [...view.entries.values()]
    .filter((each) => view.workspace !== undefined || mayMention(each, entry.name))
    .filter((each) => view.dependencies(each).includes(entry))
    .sort(byName);
}

export function allDependants(view: View, entry: Package): Package[] {
  const everything = traverse(view, view.entries.values(), "enter");
  return traverse(view, [entry], "enter", predecessorsIn(everything, view.dependencies)).slice(1).sort(byName);
}

/** Each dependency once for every way of reaching it, in the order of an indented tree. */
export function dependencyTree(view: View, entry: Package): { name: string; depth: number }[] {
  const rows: { name: string; depth: number }[] = [];
  followPaths(view, entry, view.dependencies, (path, { name }) => rows.push({ name, depth: path.length - 2 }));
  return rows;
}

/** Every chain of dependencies from one entry to another, as names. */
export function dependencyChains(view: View, from: Package, target: Package): string[][] {
  const next: Next = (entry) => (entry === target && entry !== from ? [] : view.dependencies(entry));
  const leadsThere = new Set([target]);
  for (const entry of traverse(view, [from], "leave", next)) {
    if (next(entry).some((each) => leadsThere.has(each))) leadsThere.add(entry);
  }
  const chains: string[][] = [];
  const towards: Next = (entry) => next(entry).filter((each) => leadsThere.has(each));
  followPaths(view, from, towards, (path, last) => last === target && chains.push(path.map(({ name }) => name)));
  return chains;
}

/** Shows `visit` every path that starts at `from`, depth first, having counted them beforehand. */
function followPaths(
  view: View,
  from: Package,
  next: Next,
  visit: (path: readonly Package[], last: Package) => void,
): void {
  const onward = new Map<Package, { steps: Package[]; paths: number }>();
  for (const entry of traverse(view, [from], "leave", next)) {
    // Only entries that are already counted are followed, which cuts any cycle among installed packages.
    const steps = next(entry).filter((each) => onward.has(each));
    onward.set(entry, { steps, paths: steps.reduce((sum, each) => sum + 1 + (onward.get(each)?.paths ?? 0), 0) });
  }
  if ((onward.get(from)?.paths ?? 0) > MAX_PATHS) {
    fail(`the dependencies of ${from.name} form more than ${MAX_PATHS.toLocaleString("en")} paths`, {
      hint: `"tsbuild graph ${from.name}" shows each dependency once`,
    });
  }

  const path: Package[] = [];
  const pending = [{ entry: from, depth: 0 }];
  for (let step = pending.pop(); step !== undefined; step = pending.pop()) {
    const { entry, depth } = step;
    path.splice(depth, path.length, entry);
    if (depth > 0) visit(path, entry);
    pending.push(...(onward.get(entry)?.steps ?? []).map((each) => ({ entry: each, depth: depth + 1 })).reverse());
  }
}
