import { join } from "node:path";
import { compilesIn } from "../../compilers/build-output.js";
import { buildFolder } from "../../make/build-folder.js";
import { writeIfChanged } from "../../system/files.js";
import { captureProcess } from "../../system/process/process.js";
import { shellWords } from "../../system/shell.js";
import type { Project } from "../fix-rule.js";
import type { Columns } from "./build-errors.js";

const BY_COLUMN: Readonly<Record<string, Columns>> = { 2: "bytes", 5: "bytes and BOM" };
const known = new Map<string, Columns>();

/** Asks the package's own compiler how it counts columns, by showing it an error that follows a BOM and a tab. */
export async function columnsOf({ pkg, workspace, signal }: Project): Promise<Columns> {
  const [compile] = compilesIn(buildFolder(pkg).tree);
  // A Makefile of the package's own is taken to use Make's default.
  const command = compile?.argv ?? shellWords(workspace.env.CXX || "g++");
  const argv = command.filter((word, index) => index === 0 || /^-f(?:tabstop|diagnostics-column)/.test(word));
  let columns = known.get(argv.join(" "));
  if (columns === undefined) {
    const probe = join(buildFolder(pkg).root, "columns.c");
    writeIfChanged(probe, "\uFEFF\t@\n");
    const { stderr } = await captureProcess({ argv: [...argv, "-fsyntax-only", probe], env: workspace.env, signal });
    columns = BY_COLUMN[/columns\.c:1:(\d+):/.exec(stderr)?.[1] ?? ""] ?? "display";
    known.set(argv.join(" "), columns);
  }
  return columns;
}
