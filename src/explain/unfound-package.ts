// Why `find_package` does not find a package that lies in the workspace.
import { dependencyClosure } from "../workspace/dependency-graph.js";
import { markerHiding } from "../workspace/hints.js";
import type { Package } from "../workspace/package.js";
import { isProject } from "../workspace/projects.js";
import type { Explanation, FailedPackage } from "./patterns.js";

export function explainUnfoundPackage(name: string, { workspace, pkg }: FailedPackage): Explanation | undefined {
  const sought = workspace.packages.get(name);
  if (sought === undefined) {
    const marker = markerHiding(workspace, name);
    const message = `${pkg.name} needs ${name}, which ${marker} hides`;
    return marker === undefined ? undefined : { message, hint: "remove that file" };
  }
  if (sought.origin !== "source") return undefined;
  if (!isProject(sought)) {
    const message = `${pkg.name} looks for ${name} with find_package, but that is a rosbuild package`;
    return isProject(pkg) ? { message, hint: `migrate it first: tsbuild generate ${name} --format catkin` } : undefined;
  }
  if (pkg.carrier !== undefined || dependencyClosure(workspace, [pkg]).includes(sought)) return undefined;
  return { message: `${pkg.name} looks for ${name}, on which it does not depend`, hint: hintToDepend(pkg, name) };
}

export function hintToDepend(pkg: Package, name: string): string {
  return isProject(pkg)
    ? `add <depend>${name}</depend> to package.xml`
    : `add <depend package="${name}"/> to manifest.xml`;
}
