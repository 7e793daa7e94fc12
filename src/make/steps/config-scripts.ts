import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fail } from "../../system/diagnostic.js";
import { isWithin } from "../../system/files.js";
import { rosRoot } from "../../system/places.js";
import { loadState, saveState } from "../../system/state.js";
import { installHint } from "../../installed/debian.js";
import { choosePython } from "../../workspace/programs/python.js";
import { Ledger, contentSum } from "../freshness/ledger.js";
import type { Fingerprint, Probe } from "../freshness/probes.js";
import type { Task } from "../task.js";

export interface Generated {
  readonly fingerprint: Fingerprint;
  /** Whether any file was written or removed. */
  readonly worked: boolean;
}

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
  const ledger = new Ledger(pkg.dir, "configs");
  if (configs.length === 0) return { fingerprint: {}, worked: ledger.keepOnly(() => false).length > 0 };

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
    let run = loadState<Run>(stateFile);
    if (run?.command !== command || session.observer.changes(run.fingerprint).length > 0) {
      run = { command, ...(await watchScript(task, argv)) };
      ledger.add(run.written.map((file) => [file, contentSum(readFileSync(file))]));
      saveState(stateFile, run);
      worked = true;
    }
    runs.push(run);
  }
  // An empty __init__.py is only ever created, so a second run does not report it.
  const wanted = new Set(runs.flatMap(({ written }) => written));
  const removed = ledger.keepOnly((file) => wanted.has(file) || file.endsWith("/__init__.py"));
  return { fingerprint: mergeFingerprints(runs), worked: worked || removed.length > 0 };
}

export function mergeFingerprints(parts: readonly { readonly fingerprint: Fingerprint }[]): Fingerprint {
  return Object.fromEntries(parts.flatMap(({ fingerprint }) => Object.entries(fingerprint)));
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
  const probes = [script, ...files.read, ...written]
    .filter((file) => !/^\/(proc|sys|dev)\//.test(file))
    .map((file): Probe => `file:${file}`);
  return { fingerprint: session.observer.record(probes, began, new Set(written)), written };
}
