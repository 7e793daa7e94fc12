// The libraries that a package's targets link, and that nothing will have built or installed.
import { basename, isAbsolute, join, relative, resolve } from "node:path";
import { explainMissingFile } from "../../explain/missing.js";
import { libraryOf } from "../../explain/wanted.js";
import { systemLibraryFolders } from "../../installed/system-folders.js";
import { libraryLinkedAs } from "../../libraries/find-library.js";
import type { CarriedProject } from "../../make/carried/carried-list.js";
import { projectsMaking } from "../../make/carried/find-projects.js";
import { linkName } from "../../make/carried/linked-files.js";
import { replaceLibrary } from "../../remedies/linker-rules.js";
import { diagnostic } from "../../system/diagnostic.js";
import { isFile, isWithin } from "../../system/files.js";
import { buildTree } from "../../system/places.js";
import { attachValues } from "../../workspace/flags/flag-words.js";
import type { Package } from "../../workspace/package.js";
import { usedBy } from "./missing-headers.js";
import { isKnown, severityIn, UNKNOWN, type Item, type Lack, type Outline, type Target } from "../outline.js";
import { isMentioned, type Forecast } from "./forecast.js";

export interface Links {
  readonly lacks: Lack[];
  /** The plain CMake projects that a build would build first. */
  readonly projects: CarriedProject[];
}

/** Whether a target of the package or of a dependency, or a project that it carries, makes this library file. */
export function willBeBuilt(forecast: Forecast, pkg: Package, file: string): boolean {
  const name = linkName(file);
  if (name === undefined || forecast.machine.isInstalled(file)) return false;
  const makers = forecast.around(pkg).filter((each) => isWithin(each.pkg.dir, file));
  return (
    makers.some((each) => makes(each, name) || each.writesUnseen || !each.isComplete) ||
    projectsMaking(forecast.workspace, pkg, [file], []).length > 0
  );
}

function makes({ targets }: Outline, name: string): boolean {
  return targets.some(({ kind, fileName }) => kind !== "executable" && (fileName === name || !isKnown(fileName)));
}

export function missingLinks(forecast: Forecast, outline: Outline): Links {
  const links: Links = { lacks: [], projects: [] };
  const linked = outline.targets.filter(
    ({ kind, role }) => (kind === "executable" || kind === "shared") && role !== "optional",
  );
  for (const target of linked) {
    const used = usedBy(outline, target);
    const items = used.flatMap((each) => each.links);
    const words = attachValues([
      ...used.flatMap(({ flags }) => flags),
      ...items.map(({ value }) => value),
      ...forecast.workspace.settings.linkFlags,
    ]);
    for (const item of items) {
      if (!isKnown(item.value)) outline.unchecked.push("libraries whose names are worked out while CMake runs");
      else if (!outline.targets.some(({ name }) => name === item.value))
        checkLink(forecast, outline, { target, item, words }, links);
    }
  }
  return { ...links, lacks: onePerLibrary(links.lacks) };
}

function onePerLibrary(lacks: readonly Lack[]): Lack[] {
  const groups = new Map<string, Lack[]>();
  for (const lack of lacks.toSorted((a, b) => a.severity.localeCompare(b.severity))) {
    const key = lack.wanted ? libraryOf(lack.wanted) : lack.message;
    groups.set(key, [...(groups.get(key) ?? []), lack]);
  }
  return [...groups.values()].flatMap(([first, ...rest]) => {
    const others = new Set(
      rest.flatMap(({ wanted }) => (wanted && wanted.name !== first?.wanted?.name ? wanted.name : [])),
    );
    if (first === undefined || others.size === 0) return first ?? [];
    return { ...first, message: `${first.message}, like ${[...others].join(", ")}` };
  });
}

interface Link {
  readonly target: Target;
  readonly item: Item;
  /** All that the link is given. */
  readonly words: readonly string[];
}

function checkLink(
  forecast: Forecast,
  outline: Outline,
  { target, item, words }: Link,
  { lacks, projects }: Links,
): void {
  const { workspace, machine } = forecast;
  const { pkg } = outline;
  const { file, line } = item;
  const value = item.value.replace(/^-l:(?=\/)/, "");
  if (value === "" || /^-(?!l.)|::/.test(value) || (value.includes("/") && !/\.(a|o|so[.\d]*)$/.test(value))) return;
  const isPath = value.includes("/") && !value.startsWith("-");
  const name = isPath ? linkName(value) : (linkName(value.replace(/^-l:/, "")) ?? value.replace(/^-l|\.(so|a)$/g, ""));
  // Old policies have the linker search the folders of the libraries that are given by path.
  const given = words.flatMap((word) =>
    word.startsWith("-L") ? word.slice(2) : isAbsolute(word) && linkName(word) ? resolve(word, "..") : [],
  );
  const folders = [
    ...given.filter(isKnown),
    ...machine.libraryFolders,
    ...systemLibraryFolders(workspace.env),
    ...boostFolders(workspace.env),
  ];
  const filesFor = (each: string): string[] =>
    folders.flatMap((folder) => ["so", "a"].map((suffix) => resolve(folder, `lib${each}.${suffix}`)));
  const places = isPath
    ? [pkg.dir, buildTree(pkg)].map((folder) => resolve(folder, value))
    : [...filesFor(name ?? ""), ...folders.map((folder) => join(folder, value.replace(/^-l:/, "")))];
  if (places.some(isFile)) return;

  const around = forecast.around(pkg);
  if (around.some((each) => name !== undefined && makes(each, name))) return;
  const found = projectsMaking(workspace, pkg, places, outline.mentions);
  if (found.length > 0) return void projects.push(...found);
  const owners = around.filter(
    (each) =>
      each !== outline &&
      (isWithin(each.pkg.dir, isPath ? value : file) || given.some((folder) => isWithin(each.pkg.dir, folder))),
  );
  const isNamed =
    isMentioned(around, basename(value)) ||
    (name !== undefined && isMentioned(around, name)) ||
    isMentioned(around, `lib${name}`);
  if (isNamed || owners.some((each) => each.writesUnseen || !each.isComplete))
    return void outline.unchecked.push("libraries that a build is to write");

  const isRemedied = !isPath && replaceLibrary(name ?? "", (each) => filesFor(each).some(isFile)) !== undefined;
  if (isRemedied && !workspace.strict) return;
  const isVague =
    !isPath &&
    libraryLinkedAs(name ?? "") === undefined &&
    (target.hasImports ||
      !outline.isComplete ||
      words.some((word) => word.startsWith(UNKNOWN) || (word.startsWith("-L") && !isKnown(word))));
  const severity = severityIn(target, item.isCertain && !isVague && !outline.writesUnseen);
  if (isPath) {
    const whole = resolve(pkg.dir, value);
    const { hint } = explainMissingFile(whole, { workspace, pkg });
    const path = isWithin(pkg.dir, whole) ? relative(pkg.dir, whole) : whole;
    const lack = diagnostic(severity, `${pkg.name} links ${path}, which does not exist, and which nothing builds`, {
      file,
      line,
      hint,
    });
    return void lacks.push(machine.isInstalled(value) && name ? { ...lack, wanted: { kind: "library", name } } : lack);
  }
  const lack = diagnostic(severity, `${pkg.name} links the library ${name}, which is neither built nor installed`, {
    file,
    line,
  });
  const exporter = around.find((each) => each !== outline && each.pkg.manifest.file === file);
  if (isRemedied) lacks.push({ ...lack, hint: "without --strict, a remedy does without it" });
  else if (exporter?.pkg.name === name)
    lacks.push({ ...lack, hint: `${name} exports it, and has no target of that name: correct the export` });
  else lacks.push({ ...lack, wanted: { kind: "library", name: name ?? "" } });
}

function boostFolders({ ROS_BOOST_ROOT, BOOST_ROOT }: NodeJS.ProcessEnv): string[] {
  return [ROS_BOOST_ROOT ?? BOOST_ROOT ?? []].flat().map((root) => join(root, "lib"));
}
