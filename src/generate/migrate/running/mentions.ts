// What launch files, scripts and programs name, and so must find when they run.
import { basename, dirname, join, normalize } from "node:path";
import type { Listfiles } from "../../../listfiles/listfiles.js";
import { statOf } from "../../../system/files.js";
import { readableManifest, sourcePackages } from "../../../workspace/package.js";
import { readXmlText } from "../../../system/xml/xml.js";
import type { Workspace } from "../../../workspace/workspace.js";
import { firstBytes, isTestFile, listPackageFiles, textIfReadable } from "../../package-files.js";
import { groupBy, once } from "../lookups.js";

const MAX_REFERRER_BYTES = 1024 * 1024;

const PATH_IN_PACKAGE = new RegExp(
  String.raw`(?:\$\((?:rospack\s+)?find\s+([^\s)]+)\s*\)|\x60rospack\s+find\s+([^\s\x60]+)\s*\x60|package://([^\s/]+))` +
    String.raw`"?/(?=([^\s"'<>\x60;,:)]*)([^\n"'<>$]*))`,
  "g",
);

export function isXml(file: string): boolean {
  return /\.(launch|test|machine|xml|urdf|xacro|sdf|srdf|world|gazebo|model)$/.test(file);
}

export function shebangOf(file: string): string {
  return /^#!.*/.exec(firstBytes(file))?.[0] ?? "";
}

/** The text of a file that may name others, apart from C and C++. Of any other file, nothing. */
export function referringText(file: string): string {
  if ((statOf(file)?.size ?? 0) > MAX_REFERRER_BYTES) return "";
  if (isXml(file)) return textIfReadable(file, (each) => readXmlText(each).text);
  return /\.(ya?ml|rviz|vcg|json|ini|conf|py|sh|bash)$/.test(file) || shebangOf(file) !== ""
    ? textIfReadable(file)
    : "";
}

/** A path that is completed at run time stands for the folder that it is known to lie in. */
function knownPart(path: string): string {
  return normalize(/[$*{%]/.test(path) ? dirname(path.replace(/[$*{%].*/s, "_")) : path).replace(/\/$/, "");
}

/** Where a name could end at a space or go on, both are given. */
export function pathsInPackages(text: string): { pkg: string; path: string }[] {
  return [...text.matchAll(PATH_IN_PACKAGE)].flatMap(([, first, second, third, word = "", rest = ""]) =>
    [word, word + rest].map((path) => ({ pkg: first ?? second ?? third ?? "", path: knownPart(path) })),
  );
}

/** The paths in its own package that a program puts together: from its own place, or through bin/ or lib/. */
export function pathsPutTogether(file: string, text: string): string[] {
  const climbing = [...text.matchAll(/(?<![\w.])\.\.\/[\w.+/-]+/g)].map(([path]) => join(dirname(file), path));
  const built = [...text.matchAll(/\b(bin|lib)(?:\/|["'],\s*["'])([\w.+-]+)/g)].map(
    ([, folder, name]) => `${folder}/${name}`,
  );
  return [...climbing, ...built].map(knownPart);
}

export function wordsIn(text: string): string[] {
  return text.match(/[\p{L}\p{N}_.+-]+/gu) ?? [];
}

const survey = once((workspace: Workspace) => {
  const texts = sourcePackages(workspace).flatMap((pkg) => {
    // A package that was migrated in place still has its launch files.
    const files = readableManifest(pkg) === undefined ? [] : listPackageFiles(pkg);
    return files.filter((file) => !isTestFile(file)).map((file) => join(pkg.dir, file));
  });
  return groupBy(
    texts.flatMap((file) => pathsInPackages(referringText(file))),
    ({ pkg }) => [pkg],
  );
});

/** The paths in a package that any source package names. */
export function pathsNamedIn(workspace: Workspace, name: string): string[] {
  return (survey(workspace).get(name) ?? []).map(({ path }) => path);
}

/** The scripts that a launch file or the build starts by their own name. */
export function startedScripts(dir: string, files: readonly string[], { statements }: Listfiles): Set<string> {
  const launches = files.filter(isXml).map((file) => referringText(join(dir, file)));
  const commands = statements.filter(({ name }) => /^(add_custom_\w+|add_test|execute_process)$/.test(name));
  const names = new Set([
    ...launches.flatMap((text) => text.match(/(?<=\b(type|command)\s*=\s*["'])[^"']*/g) ?? []).flatMap(wordsIn),
    ...commands.flatMap(({ args }) => args.flatMap(wordsIn)),
  ]);
  const isNamed = (file: string): boolean => names.has(basename(file)) || /^cfg\/[^/]*\.cfg$/.test(file);
  return new Set(files.filter((file) => isNamed(file) && shebangOf(join(dir, file)) !== ""));
}
