import { handWrittenPython } from "../../doctor/python2.js";
import type { Package } from "../../workspace/package.js";
import { type Finding, fix, type Pass, type Project, review } from "../fix-rule.js";
import { rewrite, spotAtLine } from "../text/source.js";
import { type Converted, runConverter } from "./run-converter.js";

/** What is left to review has its place in the converted text, which only the next pass can read. */
const conversions = new WeakMap<Package, readonly Converted[]>();

async function convert(project: Project): Promise<Finding[]> {
  conversions.delete(project.pkg);
  const sources = handWrittenPython(project.pkg, project.files()).flatMap((file) => project.read(file) ?? []);
  if (sources.length === 0) return [];
  const converted = await runConverter(project, sources);
  conversions.set(project.pkg, converted);
  return converted.flatMap(({ file, text, changes }) => {
    const source = sources.find((each) => each.file === file);
    if (source === undefined || source.text === text) return [];
    return fix(`Python 3 has changed or dropped: ${changes.join(", ")}`, rewrite(source, text));
  });
}

function listDoubts(project: Project): Finding[] {
  return (conversions.get(project.pkg) ?? []).flatMap(({ file, reviews }) => {
    const source = reviews.length > 0 ? project.read(file) : undefined;
    return source ? reviews.map(({ line, reason }) => review(reason, spotAtLine(source, line))) : [];
  });
}

/** From Python 2 to Python 3. */
export const pythonPasses: readonly Pass[] = [
  { name: "python2", run: convert },
  { name: "python2-meaning", run: listDoubts },
];
