// Chooses the files to install at their own path below share/<package>, which is what `$(find <package>)` becomes.
import { basename, dirname, join } from "node:path";
import { isCppHeader, isCppSource } from "../../infer/cpp-source.js";
import { foldersAbove, isTestFile, textIfReadable } from "../../package-files.js";
import { groupBy } from "../lookups.js";
import { isXml, pathsInPackages, pathsPutTogether, referringText, wordsIn } from "./mentions.js";
import { isIncidental, type Scripts } from "./scripts-to-install.js";

export interface SharedFiles {
  readonly files: ReadonlySet<string>;
  /** Every path in the package that something names. Some are what the build makes. */
  readonly named: ReadonlySet<string>;
  /** Every word of the package's scripts, programs and launch files. */
  readonly words: ReadonlySet<string>;
  /** The modules that its Python imports. */
  readonly imports: ReadonlySet<string>;
}

interface Inventory {
  readonly name: string;
  readonly dir: string;
  readonly files: readonly string[];
  readonly code: readonly string[];
  readonly scripts: Scripts;
  /** What is installed as Python. */
  readonly isPython: (file: string) => boolean;
  /** The paths that other packages and the manifest's exports name. */
  readonly named: readonly string[];
}

const REPLACED =
  /^((manifest|package|stack)\.xml|CMakeLists\.txt|Makefile|tsbuild\.json|setup\.py|ROS_NOBUILD|CATKIN_IGNORE)$/;
const FOR_THE_BUILD = new RegExp(
  [
    /(^|\/)(CMakeLists\.txt|Makefile|(manifest|package)\.xml|mainpage\.dox)$/,
    /\.(cmake|in|o|a|cu|i)$|^lib\/lib[^/]*\.so[.\d]*$/,
    /^(msg\/[^/]*\.msg|srv\/[^/]*\.srv|action\/[^/]*\.action|cfg\/[^/]*\.cfg)$/,
  ]
    .map(({ source }) => source)
    .join("|"),
);
const NOT_FOR_RUNNING = /^(cmake|include|docs?|tests?|test_data)\//;
const DATA = /\.(ya?ml|rviz|vcg|json|ini|conf|cfg|csv|ui|png|jpe?g|pgm|dae|stl|wav|glsl|vert|frag|cl)$/;

/** Worth no rule of its own unless something names it, and no harm in a folder that is installed whole. */
export function isPaperwork(file: string): boolean {
  return /(^|\/)(README|COPYING|LICEN[CS]E|CHANGELOG|AUTHORS|TODO|ROS_BUILD_)[^/]*$|\.(md|log|patch|md5sum)$/.test(
    file,
  );
}

/** Under rosbuild every file was at hand, so all are chosen but those that serve only to build, document or test. */
export function chooseSharedFiles(inventory: Inventory): SharedFiles {
  const { name, dir, code, scripts, isPython } = inventory;
  const files = inventory.files.filter((file) => !REPLACED.test(file));
  const [chosen, named, words, read] = [new Set<string>(), new Set<string>(), new Set<string>(), new Set<string>()];
  const imports = new Set<string>();
  const isCode = (file: string): boolean => isCppSource(file) || isCppHeader(file);
  const moved = new Set(scripts.moved);
  const candidates = files.filter(
    (file) => !isIncidental(file) && !isCode(file) && !FOR_THE_BUILD.test(file) && !isPython(file) && !moved.has(file),
  );
  const byName = groupBy(candidates, (file) => [basename(file)]);
  const below = groupBy(files, (file) => [file, ...(isIncidental(file) ? [] : foldersAbove(file))]);
  const beside = groupBy(files, (file) => (file.endsWith(".py") || scripts.shebangs.has(file) ? [dirname(file)] : []));

  const choose = (some: readonly string[] = []): void => {
    for (const file of some) {
      chosen.add(file);
      read.add(file);
    }
  };
  const mention = (path: string): void => {
    if (named.has(path) || /^\.\.?(\/|$)/.test(path)) return;
    named.add(path);
    choose(below.get(path));
  };
  const codeFolders = new Set(code.flatMap((file) => foldersAbove(file).slice(-1)));
  const isData = (file: string): boolean =>
    !NOT_FOR_RUNNING.test(file) &&
    !isPaperwork(file) &&
    (!codeFolders.has(foldersAbove(file).at(-1) ?? "") || isXml(file) || DATA.test(file));
  choose([...candidates.filter(isData), ...scripts.rooted]);
  inventory.named.forEach(mention);
  for (const file of [...code, ...moved, ...files.filter(isPython)]) if (!isTestFile(file)) read.add(file);

  // A set's iteration goes on to what is added meanwhile.
  const [codeFiles, rooted] = [new Set(code), new Set(scripts.rooted)];
  for (const file of read) {
    const isProgram = codeFiles.has(file) || scripts.shebangs.has(file) || /\.(py|sh|bash)$/.test(file);
    const text = codeFiles.has(file) ? stringsOf(textIfReadable(join(dir, file))) : referringText(join(dir, file));
    for (const { pkg, path } of pathsInPackages(text)) if (pkg === name) mention(path);
    if (isProgram) pathsPutTogether(rooted.has(file) ? file : "", text).forEach(mention);
    for (const [, module = ""] of text.matchAll(/^[ \t]*(?:import|from)[ \t]+(\w+)/gm)) imports.add(module);
    for (const word of wordsIn(text)) {
      if (!words.has(word)) choose(byName.get(word));
      words.add(word);
    }
    if (chosen.has(file) && scripts.shebangs.has(file)) {
      choose(beside.get(dirname(file)));
      beside.delete(dirname(file));
    }
  }
  return { files: chosen, named, words, imports };
}

function stringsOf(code: string): string {
  return (
    code
      .replace(/^[ \t]*#[ \t]*include.*/gm, "")
      .match(/"(?:[^"\\\n]|\\.)*"/g)
      ?.join("\n") ?? ""
  );
}
