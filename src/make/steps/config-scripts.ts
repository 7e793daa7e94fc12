import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { installHint } from "../../installed/debian.js";
import { fail } from "../../system/diagnostic.js";
import { filesBelow, isWithin } from "../../system/files.js";
import { rosRoot } from "../../system/places.js";
import { loadState, saveState } from "../../system/state.js";
import type { Package } from "../../workspace/package.js";
import { choosePython } from "../../workspace/programs/python.js";
import { factsOf, fingerprintOf, type Fingerprint } from "../freshness/fingerprint.js";
import { type Fact } from "../freshness/probes.js";
import { contentSum } from "../outputs/backups.js";
import type { Task } from "../task.js";

export interface Generated {
  readonly facts: readonly Fact[];
  /** Whether any file was written or removed. */
  readonly worked: boolean;
}

const RUN_VERSION = 3;

/** What a script's last run was told, saw and left. */
interface Run {
  readonly command: string;
  readonly fingerprint: Fingerprint;
  readonly written: readonly string[];
}

/**
 * dynamic_reconfigure's `.cfg` files are Python programs, which generate their own code. Each one runs unless all that
 * it read and wrote last time is unchanged.
 */
export async function runConfigScripts(task: Task, configs: readonly string[]): Promise<Generated> {
  const { pkg, session, folder } = task;
  const ledger = task.ledger("configs");
  if (configs.length === 0) return { facts: [], worked: ledger.removeAll().length > 0 };

  // Only a script written for catkin reads these: its templates, and where documents, C++ and Python go.
  const places = [
    session.workspace.find("dynamic_reconfigure")?.dir ?? "",
    folder.root,
    join(pkg.dir, "cfg", "cpp", pkg.name),
    join(pkg.dir, "src", pkg.name),
  ];
  const runs: Run[] = [];
  let worked = false;
  for (const config of configs) {
    const argv = [resolve(pkg.dir, config), ...places] as const;
    const command = JSON.stringify([argv, session.settings.python]);
    const stateFile = join(folder.root, `config-${contentSum(config)}`);
    let run = loadState<Run>(stateFile, RUN_VERSION);
    if (run?.command !== command || session.observer.changes(run.fingerprint).length > 0) {
      const likely = [...(run?.written ?? []), ...usualOutputs(pkg)];
      run = { command, ...(await ledger.guard(likely, () => watchScript(task, argv))) };
      ledger.adopt(run.written);
      saveState(stateFile, run, RUN_VERSION);
      worked = true;
    }
    runs.push(run);
  }
  // An empty __init__.py is only ever created, so a second run does not report it.
  const markers = ledger.paths().filter((file) => file.endsWith("/__init__.py"));
  const removed = ledger.removeExcept(new Set([...markers, ...runs.flatMap(({ written }) => written)]));
  return { facts: runs.flatMap(({ fingerprint }) => factsOf(fingerprint)), worked: worked || removed.length > 0 };
}

/** The files that are where dynamic_reconfigure writes. Only the script knows which names it will use. */
function usualOutputs({ dir, name }: Package): string[] {
  const folders = [join(dir, "cfg", "cpp"), join(dir, "src", name, "cfg"), join(dir, "docs")];
  return folders.flatMap((folder) => filesBelow(folder)).filter((file) => /Config(\.\w+|-usage\.dox)$/.test(file));
}

async function watchScript(task: Task, argv: readonly [string, ...string[]]): Promise<Omit<Run, "command">> {
  const { pkg, session, folder } = task;
  const [script] = argv;
  const began = Date.now() + 1;
  const python =
    (await choosePython(session.workspace, pkg, session.settings.python, script)) ??
    fail("running this needs Python 3", { file: script, hint: installHint("python3") });
  const report = join(folder.root, "files.json");
  await task.run("generate", [python, join(rosRoot, "python", "watch_files.py"), report, ...argv]);

  const files = JSON.parse(readFileSync(report, "utf8")) as Record<"read" | "written", string[]>;
  const written = files.written.filter((file) => isWithin(pkg.dir, file));
  const { observer } = session;
  observer.forget();
  const read = [script, ...files.read].filter((file) => !/^\/(proc|sys|dev)\//.test(file) && !written.includes(file));
  const facts = [
    ...read.map((file) => observer.fileReadSince(began, file)),
    ...written.map((file) => observer.fact("file", file)),
  ];
  return { fingerprint: fingerprintOf(facts), written };
}
