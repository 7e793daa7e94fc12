// What a package holds besides the things that it compiles. rosbuild used all of it in place, and installed nothing.
import { basename, dirname, join, relative } from "node:path";
import { isExecutable, isWithin, statOf } from "../../system/files.js";
import { realPath } from "../../system/paths.js";
import { isCppHeader, isCppSource, parseCppSource } from "../infer/cpp-source.js";
import { firstBytes, foldersAbove, hasOwnCode, isTestFile, textIfReadable } from "../package-files.js";
import { isIncidental, sortScripts, type Scripts } from "./running/scripts-to-install.js";
import { chooseSharedFiles, type SharedFiles } from "./running/shared-files.js";
import type { Target } from "./targets.js";

export interface Python {
  /** The folder that rosbuild put on Python's path. */
  readonly root: string;
  /** Dotted names, subpackages included. */
  readonly packages: readonly string[];
  readonly modules: readonly string[];
}

export interface Contents {
  readonly files: readonly string[];
  readonly has: (file: string) => boolean;
  /** The C and C++ files, less any so large that they can only be data. */
  readonly code: readonly string[];
  readonly python?: Python;
  /** Its modules, and the data that lies among them. */
  readonly pythonFiles: readonly string[];
  readonly scripts: Scripts;
  readonly shared: SharedFiles;
  /** The files that are reached through a link within the package, and where each really is. */
  readonly links: ReadonlyMap<string, string>;
  readonly executables: ReadonlySet<string>;
  /** Whether it has a launch file, which expects ROS to find the package and its programs. */
  readonly isLaunched: boolean;
  /** The rostest files that start TypeScript nodes, which only tsbuild can run. */
  readonly typescriptTests: readonly string[];
  readonly usesBoost: boolean;
  readonly usesThreads: boolean;
  readonly usesPackageName: boolean;
  readonly testsSharedLibs: boolean;
}

const MAX_CODE_BYTES = 4 * 1024 * 1024;

interface Declared {
  /** What the manifest exports for Python. */
  readonly pythonRoots: readonly string[];
  /** The paths in the package that its manifest's exports and other packages name. */
  readonly named: readonly string[];
  readonly targets: readonly Target[];
}

export function readContents(
  { name, dir }: { readonly name: string; readonly dir: string },
  allFiles: readonly string[],
  { pythonRoots, named, targets }: Declared,
): Contents {
  const targetNames = new Set(targets.flatMap(({ names }) => names.map((each) => basename(each))));
  const isOldBuild = (file: string): boolean =>
    targetNames.has(basename(file).replace(/^(?:lib|_)(.*)\.(?:so|a)$/, "$1")) &&
    /^(.ELF|!<arch>)/.test(firstBytes(join(dir, file)));
  const files = allFiles.filter((file) => !isOldBuild(file));
  const present = new Set(files);
  const python = [...pythonRoots, "src", "lib"].map((root) => findPython(name, dir, files, root)).find(Boolean);
  const isSmall = (file: string): boolean => (statOf(join(dir, file))?.size ?? 0) < MAX_CODE_BYTES;
  const isCode = (file: string): boolean => isCppSource(file) || isCppHeader(file);
  const code = files.filter((file) => isCode(file) && isSmall(file));
  const texts = code.map((file) => parseCppSource(textIfReadable(join(dir, file))).code);
  const uses = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));

  const pythonPaths = new Set(python === undefined ? [] : topLevelPaths(python));
  const pythonFiles = files.filter(
    (file) =>
      [file, ...foldersAbove(file)].some((path) => pythonPaths.has(path)) && !isCode(file) && !isIncidental(file),
  );
  const modules = new Set(pythonFiles.filter((file) => file.endsWith(".py")));
  const programs = targets
    .filter(({ kind }) => kind === "program")
    .flatMap(({ names }) => names.map((each) => basename(each)));
  const scripts = sortScripts(dir, files, { pythonRoot: python?.root, programs: new Set(programs) });
  const top = realPath(dir);
  const places = files.map((file) => [file, realPath(join(dir, file))] as const);
  return {
    files,
    has: (file) => present.has(file),
    code,
    python,
    pythonFiles,
    scripts,
    shared: chooseSharedFiles({ name, dir, files, code, scripts, named, isPython: (file) => modules.has(file) }),
    links: new Map(
      places
        .filter(([file, real]) => real !== join(top, file) && isWithin(top, real))
        .map(([file, real]) => [file, relative(top, real)]),
    ),
    executables: new Set(files.filter((file) => isExecutable(join(dir, file)))),
    isLaunched: files.some((file) => file.endsWith(".launch") && !isTestFile(file)),
    typescriptTests: files.filter(
      (file) =>
        /\.(test|launch)$/.test(file) && /\btype\s*=\s*["'][^"']*\.m?ts["']/.test(textIfReadable(join(dir, file))),
    ),
    usesBoost: uses(/include\s*["<]boost\//),
    usesThreads: uses(/include\s*["<](pthread\.h|thread|future)[">]/),
    testsSharedLibs: uses(/\bROS_BUILD_SHARED_LIBS\b/),
    usesPackageName: uses(/\bROS_PACKAGE_NAME\b/),
  };
}

/** The outermost Python packages and the lone modules, by their paths in the package. */
export function topLevelPaths({ root, packages, modules }: Python): string[] {
  const names = [...packages.filter((name) => !name.includes(".")), ...modules.map((name) => `${name}.py`)];
  return names.map((name) => join(root, name));
}

function findPython(name: string, dir: string, files: readonly string[], root: string): Python | undefined {
  const start = root === "." ? "" : `${root}/`;
  const sources = files
    .filter((file) => file.startsWith(start) && file.endsWith(".py"))
    .map((file) => file.slice(start.length));
  const code = sources.filter((file) => basename(file) !== "__init__.py" || hasOwnCode(join(dir, root, file)));
  const indexed = new Set(sources.filter((file) => basename(file) === "__init__.py").map(dirname));
  // rosbuild wrote the __init__.py of these along with the messages.
  for (const folder of ["", "/msg", "/srv", "/cfg"]) indexed.add(name + folder);
  const isPackage = (folder: string): boolean => [folder, ...foldersAbove(folder)].every((each) => indexed.has(each));
  const folders = [...new Set([name, ...sources.map(dirname)])].filter(
    (folder) => /^[\w/]+$/.test(folder) && isPackage(folder),
  );
  const withCode = new Set(code.flatMap(foldersAbove));
  const packages = folders.filter((folder) => withCode.has(folder));
  const modules = code.filter(
    (file) => /^\w+\.py$/.test(file) && !/^(setup|__init__)\.py$/.test(file) && !isExecutable(join(dir, root, file)),
  );
  if (packages.length + modules.length === 0) return undefined;
  return {
    root,
    packages: packages.sort().map((folder) => folder.replaceAll("/", ".")),
    modules: modules.map((file) => basename(file, ".py")),
  };
}
