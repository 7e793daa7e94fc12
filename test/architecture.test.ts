import fg from "fast-glob";
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import ts from "typescript";
import { project } from "./support/rig.js";

const MOST_FILES = 15;
const sources = fg.sync("src/**", { cwd: project }).sort();

/** Static and dynamic imports, of values and of types. */
function importsOf(file) {
  return ts
    .preProcessFile(fs.readFileSync(path.join(project, file), "utf8"))
    .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
    .map(({ fileName }) => path.join(path.dirname(file), fileName).replace(/\.js$/, ".ts"));
}

/** The groups of more than `most` files that have the same key. */
function crowds(files, keyOf, most) {
  const groups = [...new Set(files.map(keyOf))].map((key) => files.filter((file) => keyOf(file) === key));
  return groups.filter((group) => group.length > most);
}

t.test("no import leads back to its file", async (t) => {
  const circles = [];
  const done = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" -> "));
    else if (!done.has(file)) {
      for (const imported of importsOf(file)) visit(imported, [...trail, file]);
      done.add(file);
    }
  };
  visit("src/cli/main.ts", []);
  t.ok(done.has("src/system/files.ts"), "the walk follows dynamic imports down to the last layer");
  for (const file of sources) visit(file, []);
  t.strictSame(circles, []);
});

t.test(`no folder holds more than ${MOST_FILES} files`, async (t) => {
  t.strictSame(crowds(sources, path.dirname, MOST_FILES), []);
});

t.test("no two files share a name, apart from the commands' and the index files", async (t) => {
  const name = (file) => path.basename(file);
  const named = sources.filter((file) => path.dirname(file) !== "src/cli/commands" && name(file) !== "index.ts");
  t.strictSame(crowds(named, name, 1), []);
});
