// Debian's pluginlib is the ROS 2 release, which knows a plug-in's package only by a package.xml above its description.
// So it is shown each description through an ament index of ours, and then asks rospack where the library is.
import { lstatSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import type { Export } from "../../manifest/manifest.js";
import { diagnosticsOf, errorCode, fail, isSystemError } from "../../system/diagnostic.js";
import { filesBelow, isFile, listFolder, makeFolder, writeIfChanged } from "../../system/files.js";
import { memoised } from "../../system/memo.js";
import { extendPath, pathEntries } from "../../system/paths.js";
import { cacheFolder } from "../../system/places.js";
import { escapeXml } from "../../system/xml/xml.js";
import { expandExport } from "../flags/exports.js";
import { mayMention, type Package, PackageOnDisk, readableManifest } from "../package.js";
import type { Workspace } from "../workspace.js";
import { CPP_SOURCE, registeredTypes, withRegisteredTypes } from "./plugin-types.js";

/** What a manifest exports as `<base attribute="file"/>`. */
interface Description {
  readonly pkg: Package;
  readonly base: string;
  readonly attribute: string;
  readonly file: string;
}

type Entry = { readonly path: string } & ({ readonly text: string } | { readonly target: string });

const RESOURCES = "share/ament_index/resource_index";
const OUR_INDEX = /\/plugin-index\/[\da-f]{32}$/;

/** The variables under which pluginlib finds the plug-ins of source and installed packages. */
export async function pluginVariables(
  workspace: Workspace,
  env: NodeJS.ProcessEnv,
): Promise<{ AMENT_PREFIX_PATH?: string; CMAKE_PREFIX_PATH?: string }> {
  const { index, exporters } = await indexOf(workspace, undefined);
  // One from an earlier `tsbuild env` would bring back plug-ins that are gone.
  const inherited = pathEntries(env.AMENT_PREFIX_PATH).filter((folder) => !OUR_INDEX.test(folder));
  const hidden = exporters.filter((pkg) => hasInstalledNamesake(pkg, env)).map(({ dir }) => dir);
  return {
    ...(index && { AMENT_PREFIX_PATH: extendPath([index, ...inherited], undefined) }),
    ...(hidden.length > 0 && { CMAKE_PREFIX_PATH: extendPath(hidden, env.CMAKE_PREFIX_PATH) }),
  };
}

/** Every pluginlib looks in the lib/ of each prefix before it looks in the package. */
function hasInstalledNamesake({ dir, origin }: Package, env: NodeJS.ProcessEnv): boolean {
  if (origin !== "source") return false;
  const libraries = listFolder(join(dir, "lib")).filter((name) => name.endsWith(".so"));
  return pathEntries(env.CMAKE_PREFIX_PATH).some((prefix) =>
    libraries.some((name) => isFile(join(prefix, "lib", name))),
  );
}

const indexOf = memoised(async (workspace: Workspace): Promise<{ index?: string; exporters: Package[] }> => {
  const packages = [...workspace.packages.values()].filter((pkg) =>
    ["plugin", ".xml"].some((word) => mayMention(pkg, word)),
  );
  const descriptions = (await Promise.all(packages.map((pkg) => descriptionsOf(workspace, pkg)))).flat();
  if (descriptions.length === 0) return { exporters: [] };
  const index = await writeIndex(entriesFor(workspace, descriptions), workspace.env);
  return { index, exporters: [...new Set(descriptions.map(({ pkg }) => pkg))] };
});

/** As for `rospack plugins`, only the base package and its direct dependants count. */
async function descriptionsOf(workspace: Workspace, pkg: Package): Promise<Description[]> {
  const { exports = [], dependencies = [] } = readableManifest(pkg) ?? {};
  const bases = new Set([pkg.name, ...dependencies.map(({ name }) => name)]);
  const found: Description[] = [];
  for (const exported of exports.filter(({ tag }) => bases.has(tag))) {
    for (const [attribute, value] of Object.entries(exported.attributes)) {
      // A loader may choose the attribute's name.
      if (!attribute.includes("plugin") && !value.endsWith(".xml")) continue;
      const file = await fileOf(workspace, pkg, exported, attribute);
      if (file !== undefined) found.push({ pkg, base: exported.tag, attribute, file });
    }
  }
  return found;
}

/** A faulty export must not stop the programs that do not use it. */
async function fileOf(workspace: Workspace, pkg: Package, from: Export, name: string): Promise<string | undefined> {
  try {
    const file = resolve(pkg.dir, (await expandExport(workspace, pkg, from, name)).trim());
    return isFile(file) ? file : undefined;
  } catch (error) {
    diagnosticsOf(error);
    return undefined;
  }
}

function entriesFor(workspace: Workspace, descriptions: readonly Description[]): Entry[] {
  const texts = new Map<string, string>();
  const links = descriptions.map(({ pkg, base, attribute, file }, number) => {
    const path = `share/${pkg.name}/${number}-${basename(file)}`;
    const resource = `${RESOURCES}/${base}__pluginlib__${attribute}/${pkg.name}`;
    texts.set(resource, `${texts.get(resource) ?? ""}${path}\n`);
    texts.set(`share/${pkg.name}/package.xml`, `<package><name>${escapeXml(pkg.name)}</name></package>\n`);
    // pluginlib refuses a base that neither ament nor rospack knows, as nodelet is with only its library installed.
    const known = workspace.packages.get(base);
    if (!(known instanceof PackageOnDisk) && known?.origin !== "source") texts.set(`${RESOURCES}/packages/${base}`, "");
    const corrected = correctedText(pkg, file);
    return corrected === undefined ? { path, target: file } : { path, text: corrected };
  });
  return [...links, ...[...texts].map(([path, text]) => ({ path, text }))];
}

function correctedText(pkg: Package, file: string): string | undefined {
  if (pkg.origin !== "source" || pkg.manifest.format !== "rosbuild") return undefined;
  try {
    const text = readFileSync(file, "utf8");
    const sources = filesBelow(pkg.dir).filter((each) => CPP_SOURCE.test(each) && isFile(each));
    const corrected = withRegisteredTypes(text, registeredTypes(sources.map((each) => readFileSync(each, "latin1"))));
    return corrected === text ? undefined : corrected;
  } catch (error) {
    if (isSystemError(error)) return undefined;
    throw error;
  }
}

/** The folder is named for its content, so runs at the same time write the same, and none changes another's. */
async function writeIndex(entries: readonly Entry[], env: NodeJS.ProcessEnv): Promise<string> {
  const { createHash } = await import("node:crypto");
  const name = createHash("sha256").update(JSON.stringify(entries)).digest("hex").slice(0, 32);
  const writeBelow = (parent: string): string => {
    const index = resolve(parent, "plugin-index", name);
    for (const entry of entries) writeEntry(join(index, entry.path), entry);
    return index;
  };
  try {
    return writeBelow(cacheFolder(env));
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return writeBelow(privateTemporaryFolder());
  }
}

function writeEntry(path: string, entry: Entry): void {
  makeFolder(dirname(path));
  if ("text" in entry) writeIfChanged(path, entry.text);
  else unlessThere(() => symlinkSync(entry.target, path));
}

/** For a user with no home. The index says which libraries to load, so nobody else may have made it. */
function privateTemporaryFolder(): string {
  const uid = process.getuid?.();
  const folder = join(tmpdir(), `tsbuild-${uid}`);
  unlessThere(() => mkdirSync(folder, { mode: 0o700 }));
  if (lstatSync(folder).uid === uid) return folder;
  return fail("there is nowhere to write the index of plug-ins", {
    hint: "set TSBUILD_CACHE_DIR to a writable folder",
  });
}

function unlessThere(create: () => void): void {
  try {
    create();
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
  }
}
