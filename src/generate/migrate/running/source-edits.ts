// The few places where a package's sources, and not just its CMake files, spell out how rosbuild works.
import { dirname, join } from "node:path";
import { diagnostic, type Diagnostic } from "../../../system/diagnostic.js";
import { maskCpp, maskPython, replaceInCode } from "../../infer/code-mask.js";
import { textIfReadable } from "../../package-files.js";
import { readSaved } from "../../saved-text.js";
import type { Migration } from "../migration.js";
import { renamedFiles } from "./built-files.js";
import { isXml, wordsIn } from "./mentions.js";
import { withNewNames } from "./xml-edits.js";

const GENERATED_INCLUDE =
  /["<](?<=^[ \t]*#[ \t]*include[ \t]*.)((?:[^">\n]*\/)?((?:(?:msg|srv)_gen\/cpp\/include|cfg\/cpp)\/([^">\n]+)))[">]/gm;
const SIZE_ACCESSOR = /\b([gs]et)_(\w+)_size\b/g;

/** The new text of each source that must change, by its path in the package. */
export function editSources(
  { name: before, dir }: { readonly name: string; readonly dir: string },
  migration: Migration,
): { files: Map<string, string>; diagnostics: Diagnostic[] } {
  const { name, contents, interfaces, needs } = migration;
  const files = new Map<string, string>();
  const diagnostics: Diagnostic[] = [];
  const read = (file: string): string => files.get(file) ?? textIfReadable(join(dir, file), readSaved);
  const edit = (file: string, change: (text: string) => string, what: string): void => {
    const text = read(file);
    const changed = change(text);
    if (changed === text) return;
    files.set(file, changed);
    diagnostics.push(diagnostic("note", `this file now ${what}`, { file: join(dir, file) }));
  };
  const warn = (file: string, message: string, hint: string): void =>
    void diagnostics.push(diagnostic("warning", message, { file: join(dir, file), hint }));

  for (const file of interfaces.configs) edit(file, forCatkinGenerator, "imports parameter_generator_catkin");
  const code = needs.generatedHeaders ? contents.code : [];
  // Where the package has a function of that name too, only a compiler could tell the calls apart.
  const own = new Set(
    code.flatMap((file) => maskCpp(read(file)).match(/\b[gs]et_(?<!(?:\.|->)\s*[gs]et_)\w+_size\b/g) ?? []),
  );
  for (const file of code) {
    const byPackage = ([whole, path = "", fromTop = "", header]: RegExpMatchArray): string =>
      contents.has(join(dirname(file), path)) || contents.has(fromTop) ? whole : `<${header}>`;
    const asMethod = ([whole, verb, field = ""]: RegExpMatchArray): string => {
      if (!needs.arrayFields.has(field)) return whole;
      if (!own.has(whole)) return `${field}.${verb === "get" ? "size" : "resize"}`;
      warn(file, `messages no longer have ${whole}()`, `where it is called on one, use the methods of ${field}`);
      return whole;
    };
    edit(
      file,
      (text) => replaceInCode(text, maskCpp, GENERATED_INCLUDE, byPackage),
      "includes generated headers by their package",
    );
    edit(
      file,
      (text) => replaceInCode(text, maskCpp, SIZE_ACCESSOR, asMethod),
      "sizes the arrays of messages by their own methods",
    );
  }

  const libraries = renamedFiles(migration, { libraries: true });
  const renames = { pkg: { before, after: name }, libraries, programs: renamedFiles(migration, { libraries: false }) };
  const isRenaming = before !== name || libraries.size + renames.programs.size > 0;
  for (const file of isRenaming ? contents.files : []) {
    if (isXml(file) && !/^(manifest|package)\.xml$/.test(file)) {
      edit(file, (text) => withNewNames(text, renames), "has the new names of what was renamed");
    } else if (/\.(py|sh|ya?ml|c|cc|cpp|h|hpp)$/.test(file) || contents.scripts.shebangs.has(file)) {
      for (const word of new Set(wordsIn(read(file)).filter((each) => libraries.has(each)))) {
        warn(
          file,
          `this names ${word}, which is now ${libraries.get(word)}`,
          "change it, unless it is found through the package's lib/ folder",
        );
      }
    }
  }
  for (const file of contents.pythonFiles.filter(
    (each) => each.endsWith(".py") && !contents.scripts.shebangs.has(each),
  )) {
    if (!/__file__.*(["'/]\.\.["'/]|pardir)|dirname\(.*dirname\(.*dirname\(.*__file__/.test(read(file))) continue;
    warn(
      file,
      "this module looks above its own folder, and is installed apart from the package",
      "ask rospkg for the package's folder",
    );
  }
  return { files, diagnostics };
}

/** rosbuild's generator writes into the source folder, which it finds through the manifest. */
function forCatkinGenerator(script: string): string {
  const needsRoslib = /roslib\.(?!load_manifest)/.test(maskPython(script));
  const unloaded = replaceInCode(
    script,
    maskPython,
    /^(import roslib[ \t]*;[ \t]*)?roslib\.load_manifest\([^()\n]*\)[ \t;]*\n?/gm,
    ([, imported]) => (imported !== undefined && needsRoslib ? "import roslib\n" : ""),
  );
  return replaceInCode(unloaded, maskPython, /\bparameter_generator\b/g, () => "parameter_generator_catkin");
}
