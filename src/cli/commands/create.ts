import { readdirSync } from "node:fs";
import { join } from "node:path";
import { newPackageFiles } from "../../generate/emit/new-package.js";
import { diagnostic, DiagnosticError, fail, formatDiagnostic } from "../../system/diagnostic.js";
import { applyChanges } from "../../make/outputs/apply-changes.js";
import { entryAt } from "../../make/outputs/backups.js";
import { isFolder } from "../../system/files.js";
import { missingPackageHint } from "../../workspace/hints.js";
import { openWorkspace } from "../../workspace/open-workspace.js";
import { defineCommand, exitStatus, type Run } from "../command.js";

export const run: Run = ({ args, cwd, env }) => {
  const command = defineCommand("create", "Start a package, with a library, a program and a test, in a new folder.", [
    "tsbuild create arm roscpp std_msgs",
    "tsbuild create arm --spec",
  ])
    .argument("<name>", "the name of the package and of its folder")
    .argument("[dependencies...]", "the packages that it depends on")
    .option("--spec", "describe it with a tsbuild.json, and write no CMakeLists")
    .parse(args, { from: "user" });
  const [name = "", ...named] = command.args;
  const { spec = false } = command.opts<{ spec?: boolean }>();

  const dependencies = [...new Set(named)];
  const files = newPackageFiles({ name, dependencies, spec, author: env.GIT_AUTHOR_NAME ?? env.USER ?? "" });
  const dir = join(cwd, name);
  if (entryAt(dir) !== undefined && !(isFolder(dir) && readdirSync(dir).length === 0)) {
    fail("this exists already", { file: dir, hint: "choose another name, or move it away" });
  }
  if (dependencies.includes(name)) fail(`${name} cannot depend on itself`, { hint: "name it only once" });
  const workspace = openWorkspace({ cwd, env });
  const missing = dependencies.filter((each) => workspace.find(each) === undefined);
  if (missing.length > 0) {
    throw new DiagnosticError(
      missing.map((each) =>
        diagnostic("error", `there is no package "${each}"`, { hint: missingPackageHint(workspace, each) }),
      ),
    );
  }

  const [around, namesake] = [workspace.around(cwd), workspace.packages.get(name)];
  const warn = (message: string): void =>
    void process.stderr.write(`${formatDiagnostic(diagnostic("warning", message))}\n`);
  if (around !== undefined) warn(`${name} is inside the package ${around.name}, where rospack does not look`);
  if (namesake !== undefined && namesake.origin !== "builtin") warn(`there is another ${name}, in ${namesake.dir}`);
  const changes = [...files].map(
    ([file, text]) => ({ kind: "write", file: join(dir, file), bytes: Buffer.from(text), replaces: false }) as const,
  );
  for (const { change, backup } of applyChanges(changes)) {
    if (backup !== undefined) warn(`${change.file} was made meanwhile, and is kept as ${backup}`);
  }
  process.stdout.write(`created ${name}; to build it and run its test: cd ${name} && tsbuild test\n`);
  return exitStatus.success;
};
