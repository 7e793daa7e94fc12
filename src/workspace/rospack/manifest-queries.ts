import type { Manifest } from "../../manifest/manifest.js";
import { expandExport, exportedValues } from "../flags/exports.js";
import { type Package, readableManifest } from "../package.js";
import { allDependencies, directDependants, traverse } from "./dependency-queries.js";
import type { View } from "./view.js";

/** Sorted. Like rospack, this reads only the manifests that are in the format of the package's own. */
export function rosdepNames(view: View, pkg: Package, ownOnly: boolean): string[] {
  const manifests = manifestsFrom(view, pkg, ownOnly).filter(({ format }) => format === pkg.manifest.format);
  return [...new Set(manifests.flatMap(({ rosdeps }) => rosdeps.map(({ name }) => name)))].sort();
}

export function versionControl(view: View, pkg: Package, ownOnly: boolean): Manifest["versionControl"] {
  return manifestsFrom(view, pkg, ownOnly).flatMap((manifest) => manifest.versionControl);
}

/** The values of `<tag attribute="…"/>` in these packages' exports, each package before its dependencies. */
export async function collectExports(
  view: View,
  pkg: Package,
  { tag, attribute, depsOnly }: { tag: string; attribute: string; depsOnly: boolean },
): Promise<string[]> {
  const values: string[] = [];
  for (const each of traverse(view, [pkg], "enter").slice(depsOnly ? 1 : 0)) {
    if (readableManifest(each) !== undefined)
      values.push(...(await exportedValues(view.context, each, tag, attribute)));
  }
  return values;
}

/** What the direct dependants of `host`, and then `host` itself, export under its name. */
export async function collectPlugins(
  view: View,
  host: Package,
  attribute: string,
  top?: Package,
): Promise<{ name: string; value: string }[]> {
  const allowed = top && new Set(traverse(view, [top], "enter"));
  const plugins: { name: string; value: string }[] = [];
  for (const pkg of [...directDependants(view, host), host].filter((each) => allowed?.has(each) ?? true)) {
    for (const exported of pkg.manifest.exports) {
      if (exported.tag !== host.name || !Object.hasOwn(exported.attributes, attribute)) continue;
      plugins.push({ name: pkg.name, value: await expandExport(view.context, pkg, exported, attribute) });
    }
  }
  return plugins;
}

function manifestsFrom(view: View, pkg: Package, ownOnly: boolean): Manifest[] {
  return [pkg, ...(ownOnly ? [] : allDependencies(view, pkg))].flatMap((each) => readableManifest(each) ?? []);
}
