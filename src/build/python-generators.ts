import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { PackageModel } from "../model/model.js";
import { fail } from "../system/diagnostic.js";
import { isFolder, isWithin, listFolder } from "../system/files.js";
import { rosRoot } from "../system/places.js";
import { loadState, saveState } from "../system/state.js";
import { choosePython } from "../workspace/python.js";
import type { Generated } from "./generate-step.js";
import { isLanguageEnabled } from "./languages.js";
import { Ledger, contentSum } from "./ledger.js";
import type { Fingerprint, Probe } from "./probes.js";
import type { Task } from "./task.js";

/** What a script's last run saw and left. */
interface Run {
  readonly commands: string;
  readonly fingerprint: Fingerprint;
}

/** dynamic_reconfigure's `.cfg` files are Python programs, which generate their own code. */
export function runConfigScripts(task: Task, { configs }: PackageModel): Promise<Generated> {
  const { pkg, session, folder } = task;
  // Only a script written for catkin reads these: its templates, and where documents, C++ and Python go.
  const places = [
    session.workspace.find("dynamic_reconfigure")?.dir ?? "",
    folder.root,
    join(pkg.dir, "cfg", "cpp", pkg.name),
    join(pkg.dir, "src", pkg.name),
  ];
  return runScripts(
    task,
    "configs",
    configs.map((script) => [resolve(pkg.dir, script), ...places]),
  );
}

export function runGenlisp(task: Task, model: PackageModel): Promise<Generated> {
  const { pkg, session } = task;
  const { workspace } = session;
  const expanded =
    model.actions.length > 0 ? listFolder(join(pkg.dir, "msg")).filter((name) => name.endsWith(".msg")) : [];
  const files = new Set([
    ...(expanded.length > 0 ? expanded.map((name) => join("msg", name)) : model.messages),
    ...model.services,
  ]);
  if (files.size === 0 || workspace.find("genlisp") === undefined || !isLanguageEnabled(workspace, "roslisp")) {
    return runScripts(task, "lisp", []);
  }
  const search = [...workspace.packages.values()].flatMap(({ name, dir }) =>
    name === pkg.name || isFolder(join(dir, "msg")) ? `-I${name}:${join(dir, "msg")}` : [],
  );
  const script = join(rosRoot, "python", "generate_lisp.py");
  return runScripts(task, "lisp", [
    [script, pkg.name, pkg.dir, ...search, ...[...files].map((file) => resolve(pkg.dir, file))],
  ]);
}

/** Runs Python scripts, unless all that they read and wrote last time is unchanged. */
async function runScripts(task: Task, name: string, commands: readonly (readonly string[])[]): Promise<Generated> {
  const { pkg, session, folder } = task;
  const { observer, workspace, settings } = session;
  const ledger = new Ledger(pkg.dir, name);
  if (commands.length === 0) return { fingerprint: {}, worked: ledger.keepOnly(() => false).length > 0 };

  const stateFile = join(folder.root, `${name}-run`);
  const last = loadState<Run>(stateFile);
  const key = JSON.stringify([commands, settings.python]);
  if (last?.commands === key && observer.changes(last.fingerprint).length === 0) return { ...last, worked: false };

  const began = Date.now() + 1;
  const earlier = new Set(ledger.files());
  const [read, written] = [new Set<string>(), new Set<string>()];
  for (const command of commands) {
    const [script] = command;
    const python =
      (await choosePython(workspace, pkg, settings.python, script)) ??
      fail("running this needs Python 3", { file: script, hint: "install it (on Debian: apt-get install python3)" });
    const report = join(folder.root, "files.json");
    await task.run("generate", [python, join(rosRoot, "python", "watch_files.py"), report, ...command]);
    const files = JSON.parse(readFileSync(report, "utf8")) as Record<"read" | "written", string[]>;
    for (const file of files.read) read.add(file);
    for (const file of files.written.filter((each) => isWithin(pkg.dir, each))) written.add(file);
  }
  // An empty __init__.py is only ever created, so a second run does not report it.
  for (const file of earlier) if (file.endsWith("/__init__.py")) written.add(file);
  ledger.add([...written].map((file) => [file, contentSum(readFileSync(file))]));
  ledger.keepOnly((file) => written.has(file));

  const probes = [...read, ...written]
    .filter((file) => !/^\/(proc|sys|dev)\//.test(file))
    .map((file): Probe => `file:${file}`);
  const fingerprint = observer.record(probes, began, written);
  saveState(stateFile, { commands: key, fingerprint });
  return { fingerprint, worked: true };
}
