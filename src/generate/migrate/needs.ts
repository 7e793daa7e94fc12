// What a package needs of others: all that it depends on, declared or not, and the libraries that they build.
import { join } from "node:path";
import type { Diagnostic } from "../../system/diagnostic.js";
import { readText } from "../../system/text.js";
import { resolveDependencies } from "../../workspace/dependency-graph.js";
import { readableManifest, type Package } from "../../workspace/package.js";
import { stackVersion } from "../../workspace/stack-release.js";
import { stackOf } from "../../workspace/stacks.js";
import type { Workspace } from "../../workspace/workspace.js";
import { findInterfaces, type Interfaces } from "../infer/interfaces.js";
import { textIfReadable } from "../package-files.js";
import type { NameTargets } from "./workspace-targets.js";
import { projectName } from "../emit/target-names.js";
import { exportedPath, exportedText, exportedUsage } from "../infer/exported-usage.js";
import { sortDependencies } from "./dependencies.js";
import { hasMessages, type Dependency, type ForeignLibrary, type Needs } from "./migration.js";
import { ownLibraries, type OwnLibrary } from "./dialects/offer.js";
import { calls, once } from "./lookups.js";
import { cachedManifest } from "../../manifest/manifest-cache.js";
import { isMigrated } from "../../workspace/crawl/as-project.js";

const ARRAY_FIELD = /^[ \t]*[\w/]+\[\d*\][ \t]+(\w+)/gm;

interface Request {
  readonly workspace: Workspace;
  readonly pkg: Package;
  readonly interfaces: Interfaces;
  readonly compiles: boolean;
  /** The packages that the CMake files look for by name. */
  readonly located: readonly string[];
  readonly nameTargets: NameTargets;
}

export function findNeeds(request: Request): { needs: Needs; diagnostics: Diagnostic[] } {
  const { workspace, pkg, interfaces, compiles, nameTargets } = request;
  const { build, runtime, wrapped, diagnostics } = sortDependencies(workspace, pkg, compiles);
  const messages = messagePackages(workspace, pkg, interfaces);
  const generators = [...messages.direct, ...(interfaces.configs.length > 0 ? ["dynamic_reconfigure"] : [])];
  // In one catkin workspace a package's folder is known only to those that come after it.
  const located = request.located.filter(
    (name) => name !== pkg.name && workspace.find(name)?.origin === "source" && !dependsOn(name, request),
  );
  for (const name of [...generators, ...located]) build.add(name);

  const librariesOf = (each: Package): OwnLibrary[] => {
    const { targets, listfiles } = nameTargets(each);
    return ownLibraries(targets, listfiles, exportedUsage(each));
  };
  const dependency = (name: string): Dependency => {
    const found = workspace.find(name);
    const buildType = found && presentBuildType(workspace, found);
    const isPlainCMake = buildType === "cmake";
    if (found === undefined || !isRosbuild(found)) return { name, isPlainCMake };
    if (buildType === "catkin") return { name: projectName(name) };
    return {
      isPlainCMake,
      name: projectName(name),
      offers: librariesOf(found).flatMap(({ offered, target }) => (offered ? [target] : [])),
    };
  };
  const closure = resolveDependencies(workspace, [
    pkg,
    ...[...build].flatMap((name) => workspace.find(name) ?? []),
  ]).order.filter((each) => each !== pkg);
  const migrated = closure.filter(isRosbuild);
  const generates = (each: Package): boolean => {
    const { listfiles } = nameTargets(each);
    return (
      listfiles !== undefined &&
      calls(listfiles, /^(rosbuild_gen(msg|srv)|genaction|gencfg|generate_(messages|dynamic_reconfigure_options))$/) &&
      holdsInterfaces(each)
    );
  };
  const generatedHeaders = hasMessages({ interfaces }) || interfaces.configs.length > 0 || closure.some(generates);
  const definitions = [pkg, ...migrated].flatMap(definitionsOf);
  const needs: Needs = {
    packages: [...build].map(dependency),
    runtime: [...runtime].filter((name) => !build.has(name)),
    messages: messages.direct,
    allMessages: messages.all,
    libraries: new Map(
      migrated.flatMap((each) =>
        librariesOf(each).map(({ linkName, target, offered }): [string, ForeignLibrary] => [
          linkName,
          { pkg: projectName(each.name), target, offered, isOfCatkin: presentBuildType(workspace, each) === "catkin" },
        ]),
      ),
    ),
    wrapped,
    generatedHeaders,
    hadRosbuildMessages: generatedHeaders && definitions.length > 0,
    arrayFields: new Set(definitions.flatMap((text) => [...text.matchAll(ARRAY_FIELD)].map(([, name = ""]) => name))),
    usesRos: generatedHeaders || runtime.size > 0 || closure.some(({ origin }) => origin === "installed"),
    versionOf: (kind, name) => versionOf(workspace, kind, name),
    moduleFolderOf: (name) => moduleFolder(workspace.find(name)),
  };
  return { needs, diagnostics };
}

const definitionsOf = once(({ dir }: Package) => {
  const { messages, services, actions } = findInterfaces(dir);
  return [...messages, ...services, ...actions].map((file) => textIfReadable(join(dir, file)));
});

function isRosbuild(pkg: Package): boolean {
  return pkg.origin === "source" && readableManifest(pkg)?.format === "rosbuild";
}

/** Nothing for a package that is yet to be migrated. */
function presentBuildType({ env }: Workspace, pkg: Package): string | undefined {
  if (!isRosbuild(pkg)) return readableManifest(pkg)?.buildType;
  return isMigrated(pkg.dir, env)
    ? (cachedManifest(join(pkg.dir, "package.xml"), env).buildType ?? "catkin")
    : undefined;
}

function holdsInterfaces({ dir }: Package): boolean {
  return Object.values(findInterfaces(dir)).some((files) => files.length > 0);
}

function dependsOn(name: string, { workspace, pkg }: Request): boolean {
  return resolveDependencies(workspace, [workspace.require(name)]).order.includes(pkg);
}

function moduleFolder(pkg: Package | undefined): string | undefined {
  return pkg && exportedText(pkg, "rosbuild", "cmake_directory").map(exportedPath)[0];
}

export function versionOf(workspace: Workspace, kind: "package" | "stack", name: string): string | undefined {
  const pkg = kind === "package" ? workspace.find(name) : undefined;
  const stack = pkg === undefined ? workspace.stacks.get(name) : stackOf(workspace, pkg);
  return (pkg && readableManifest(pkg)?.version) ?? (stack && stackVersion(stack));
}

/** The packages whose messages a package's own embed. rosbuild found them with or without a <depend>. */
function messagePackages(
  workspace: Workspace,
  { name, dir }: { readonly name: string; readonly dir: string },
  interfaces: Interfaces,
): { direct: string[]; all: string[] } {
  const direct = new Set(embeddedPackages(dir, interfaces));
  direct.delete(name);
  const all = new Set(direct);
  for (const each of all) {
    const folder = workspace.find(each)?.dir;
    const embedded = folder === undefined ? [] : embeddedPackages(folder, { ...findInterfaces(folder), services: [] });
    for (const next of embedded.filter((other) => other !== name)) all.add(next);
  }
  return { direct: [...direct].sort(), all: [...all].sort() };
}

function embeddedPackages(dir: string, { messages, services, actions }: Interfaces): string[] {
  const texts = [...messages, ...services, ...actions].map((file) => readText(join(dir, file)));
  const named = texts.flatMap((text) => [...text.matchAll(/^[ \t]*(?:([\w-]+)\/\w+|Header)(?:\[\d*\])?[ \t]+\w/gm)]);
  return [...named.map(([, pkg = "std_msgs"]) => pkg), ...(actions.length > 0 ? ["actionlib_msgs", "std_msgs"] : [])];
}
