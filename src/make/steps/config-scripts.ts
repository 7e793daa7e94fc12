import { join, resolve } from "node:path";
import { installHint } from "../../installed/debian.js";
import { fail } from "../../system/diagnostic.js";
import { filesBelow, isFile, isWithin } from "../../system/files.js";
import { rosRoot } from "../../system/places.js";
import { loadState, saveState } from "../../system/state.js";
import type { Package } from "../../workspace/package.js";
import { choosePython } from "../../workspace/programs/python.js";
import { factsOf, fingerprintOf, type Fingerprint } from "../freshness/fingerprint.js";
import { Footprints, variableFacts } from "../freshness/footprint.js";
import { unknowable, type Fact } from "../freshness/probes.js";
import { variablesNamedIn } from "../freshness/script-variables.js";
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
  const { pkg, session } = task;
  const [script] = argv;
  const python =
    (await choosePython(session.workspace, pkg, session.settings.python, script)) ??
    fail("running this needs Python 3", { file: script, hint: installHint("python3") });
  const log = await task.accessLog();
  await task.run("generate", [python, join(rosRoot, "python", "run_config.py"), ...argv], { log });

  const { observer } = session;
  const processes = log.take();
  const footprints = new Footprints(processes, observer);
  const seen = processes.map((process) => footprints.of(process));
  const written = seen
    .flatMap((footprint) => [...footprint.written.keys()])
    .filter((file) => isWithin(pkg.dir, file) && isFile(file));
  const read = seen.flatMap((footprint) => footprint.read);
  const unobserved = seen.length === 0 ? [script] : seen.flatMap((footprint) => footprint.unobserved);
  const facts = [
    // Python lists each folder on its path, and generated code comes to those.
    ...read.filter(({ kind, subject }) => kind !== "listing" || !isWithin(join(pkg.dir, "src"), subject)),
    ...variablesNamedIn("", read, observer).flatMap((name) => variableFacts(name, observer)),
    ...unobserved.map((program) => unknowable("unobserved", program)),
    ...written.map((file) => observer.fact("file", file)),
  ];
  return { fingerprint: fingerprintOf(facts), written };
}
