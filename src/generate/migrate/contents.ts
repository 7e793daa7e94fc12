// What a package holds besides the things that it compiles. rosbuild used all of it in place, and installed nothing.
import { basename, dirname, join } from "node:path";
import { isExecutable, statOf } from "../../system/files.js";
import { readText } from "../../system/text.js";
import { isCppHeader, isCppSource, readCppSource } from "../infer/cpp-source.js";
import { firstBytes, hasOwnCode, isTestFile } from "../package-files.js";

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
  /** The scripts to install, and those of them that catkin can give a relay with the right Python. */
  readonly scripts: readonly string[];
  readonly pythonScripts: readonly string[];
  readonly dataFolders: readonly string[];
  readonly dataFiles: readonly string[];
  /** The rostest files that start TypeScript nodes, which only tsbuild can run. */
  readonly typescriptTests: readonly string[];
  readonly usesBoost: boolean;
  readonly usesThreads: boolean;
  readonly usesPackageName: boolean;
}

const MAX_CODE_BYTES = 4 * 1024 * 1024;

/** Elsewhere, a shell script is more likely part of some other project's build. */
const scriptFolders = /^((scripts?|nodes|bin|tests?)\/.*|(src\/)?[^/]*)$/;
const notData = /^(\..*|src|include|bin|lib|msg|srv|action|cfg|cmake|scripts|nodes|docs?|tests?|test_data)$/;

/** `pythonRoots` and `moduleFolder` are what the manifest exports for Python and for `rosbuild_include`. */
export function readContents(
  { name, dir }: { readonly name: string; readonly dir: string },
  files: readonly string[],
  { pythonRoots, moduleFolder }: { readonly pythonRoots: readonly string[]; readonly moduleFolder?: string },
): Contents {
  const present = new Set(files);
  const shebang = (file: string): string => (/^#!.*/.exec(firstBytes(join(dir, file))) ?? [""])[0];
  const python = [...pythonRoots, "src", "lib"].map((root) => findPython(name, dir, files, root)).find(Boolean);
  // A test's script runs from the source folder, unless it cannot run as it is.
  const runsAsItIs = (file: string): boolean => isExecutable(join(dir, file)) && !/\bpython\s*$/.test(shebang(file));
  const isModule = (file: string): boolean =>
    files.includes(join(dirname(file), "__init__.py")) && !isExecutable(join(dir, file));
  const candidates = files.filter((file) => !/(^|\/)\.|\.cfg$|^(setup\.py|cmake\/.*)$|\.orig(\.\d+)?$|~$/.test(file));
  const scripts = candidates
    .filter((file) => shebang(file).includes("python") || (shebang(file) !== "" && scriptFolders.test(file)))
    .filter((file) => !isModule(file) && !(isTestFile(file) && runsAsItIs(file)))
    .filter((file, index, all) => all.findIndex((other) => basename(other) === basename(file)) === index);

  // A script imports the modules beside it only when it runs from among them, and not through catkin's relay.
  const folders = scripts
    .map(dirname)
    .filter((folder) => !isTestFile(`${folder}/`) && !`${folder}/`.startsWith(`${python?.root}/`));
  const companions = candidates.filter(
    (file) => file.endsWith(".py") && shebang(file) === "" && folders.includes(dirname(file)),
  );
  const standsAlone = (file: string): boolean => !companions.some((other) => dirname(other) === dirname(file));

  const isSmall = (file: string): boolean => (statOf(join(dir, file))?.size ?? 0) < MAX_CODE_BYTES;
  const code = files.filter((file) => (isCppSource(file) || isCppHeader(file)) && isSmall(file));
  const texts = code.map((file) => readCppSource(join(dir, file)).code);
  const uses = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  const top = (file: string): string => file.split("/")[0] ?? "";
  const codeFolders = new Set([...code.map(top), python?.root]);
  const data = files.filter((file) => file.includes("/") && !scripts.includes(file)).map(top);
  return {
    files,
    has: (file) => present.has(file),
    code,
    python,
    scripts: [...scripts, ...companions],
    pythonScripts: scripts.filter((file) => shebang(file).includes("python") && standsAlone(file)),
    dataFolders: [...new Set(data)].filter(
      (folder) => folder === moduleFolder || !(notData.test(folder) || codeFolders.has(folder)),
    ),
    dataFiles: files.filter((file) =>
      /^(?!\.|(manifest|package|stack)\.xml$)[^/]*\.(launch|xml|ya?ml|rviz|vcg|urdf|xacro)$/.test(file),
    ),
    typescriptTests: files.filter(
      (file) => /\.(test|launch)$/.test(file) && /\btype\s*=\s*["'][^"']*\.m?ts["']/.test(readText(join(dir, file))),
    ),
    usesBoost: uses(/include\s*["<]boost\//),
    usesThreads: uses(/include\s*["<](pthread\.h|thread|future)[">]/),
    usesPackageName: uses(/\bROS_PACKAGE_NAME\b/),
  };
}

function findPython(name: string, dir: string, files: readonly string[], root: string): Python | undefined {
  const start = root === "." ? "" : `${root}/`;
  const sources = files
    .filter((file) => file.startsWith(start) && file.endsWith(".py"))
    .map((file) => file.slice(start.length));
  const code = sources.filter((file) => basename(file) !== "__init__.py" || hasOwnCode(join(dir, root, file)));
  // rosbuild wrote the package's own __init__.py along with its messages.
  const isPackage = (folder: string): boolean =>
    folder === name ||
    (sources.includes(`${folder}/__init__.py`) && (!folder.includes("/") || isPackage(dirname(folder))));
  const folders = [...new Set([name, ...sources.map(dirname)])].filter(
    (folder) => /^[\w/]+$/.test(folder) && isPackage(folder),
  );
  const packages = folders.filter((folder) => code.some((file) => file.startsWith(`${folder}/`)));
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
