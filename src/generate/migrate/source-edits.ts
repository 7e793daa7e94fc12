// The few places where a package's sources, and not just its CMake files, spell out how rosbuild works.
import { join } from "node:path";
import { diagnostic, type Diagnostic } from "../../system/diagnostic.js";
import { isFile } from "../../system/files.js";
import { readText } from "../../system/text.js";
import type { Migration } from "./migration.js";

const GENERATED_INCLUDE =
  /^([ \t]*#[ \t]*include[ \t]*)["<](?:[^">\n]*\/)?(?:(?:msg|srv)_gen\/cpp\/include|cfg\/cpp)\/([^">\n]+)[">]/gm;

/** The new text of each source that must change, by its path in the package. */
export function editSources(
  dir: string,
  migration: Migration,
): { files: Map<string, string>; diagnostics: Diagnostic[] } {
  const { name, contents, interfaces, needs } = migration;
  const files = new Map<string, string>();
  const diagnostics: Diagnostic[] = [];
  const edit = (file: string, change: (text: string) => string, what: string): void => {
    const text = readText(join(dir, file));
    if (change(text) === text) return;
    files.set(file, change(text));
    diagnostics.push(diagnostic("note", `this file now ${what}`, { file: join(dir, file) }));
  };

  for (const file of interfaces.configs) edit(file, forCatkinGenerator, "imports parameter_generator_catkin");
  for (const file of needs.generatedHeaders ? contents.code : []) {
    edit(file, (text) => text.replace(GENERATED_INCLUDE, "$1<$2>"), "includes generated headers by their package");
  }
  // rosbuild wrote this file along with the messages.
  const index = contents.python?.packages.includes(name) ? join(contents.python.root, name, "__init__.py") : undefined;
  if (index !== undefined && !isFile(join(dir, index))) files.set(index, "");
  return { files, diagnostics };
}

/** rosbuild's generator writes into the source folder, which it finds through the manifest. */
function forCatkinGenerator(script: string): string {
  return script
    .replace(/^(import roslib\s*;\s*)?roslib\.load_manifest\(.*\)[ \t;]*\n/gm, (_, imported?: string) =>
      imported !== undefined && /roslib\.(?!load_manifest)/.test(script) ? "import roslib\n" : "",
    )
    .replace(/\bparameter_generator\b/g, "parameter_generator_catkin");
}
