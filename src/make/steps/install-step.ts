// Installs a plain CMake package into its prefix.
import { renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { listFolder, makeFolder, remove } from "../../system/files.js";
import { prefixOf } from "../../workspace/projects.js";
import { fingerprintOf, type Fingerprint } from "../freshness/fingerprint.js";
import { Footprints } from "../freshness/footprint.js";
import { unknowable } from "../freshness/probes.js";
import { areAlike, entryAt, removeEmptyFolders } from "../outputs/backups.js";
import type { Task } from "../task.js";

/**
 * CMake skips a file whose time is the same to the second, and removes none. So it installs into an empty stage, which
 * also catches what is bound for places outside the prefix, and the prefix takes only what differs.
 */
export async function install(task: Task): Promise<Fingerprint> {
  const { session, folder, pkg } = task;
  const { observer } = session;
  const [prefix, stage] = [prefixOf(pkg), join(folder.root, "stage")];
  const log = await task.accessLog();
  const argv = [session.toolchain().cmake, "-P", join(folder.tree, "cmake_install.cmake")];
  remove(stage);
  await task.run("compile", argv, { cwd: folder.tree, variables: { DESTDIR: stage }, log });

  const processes = log.take();
  const footprints = new Footprints(processes, observer);
  const seen = processes.map((each) => footprints.of(each));
  const staged = filesIn(stage + prefix).map((file) => file.slice(stage.length));
  const wanted = new Set([...staged, ...seen.flatMap(({ written }) => [...written.keys()])]);
  for (const file of filesIn(prefix).filter((each) => !wanted.has(each))) {
    remove(file);
    removeEmptyFolders(dirname(file), prefix);
  }
  makeFolder(prefix);
  for (const file of staged) {
    if (areAlike(file, stage + file)) continue;
    makeFolder(dirname(file));
    renameSync(stage + file, file);
  }
  remove(stage);

  observer.forget();
  const unobserved = seen.length > 0 ? seen.flatMap((each) => each.unobserved) : ["the install"];
  return fingerprintOf([
    ...seen.flatMap(({ read }) => read).map((fact) => observer.withSum(fact)),
    ...filesIn(prefix).map((file) => observer.fact("file", file)),
    ...unobserved.map((program) => unknowable("unobserved", program)),
  ]);
}

/** Hidden ones too, and links as they are. */
function filesIn(folder: string): string[] {
  return listFolder(folder)
    .map((name) => join(folder, name))
    .flatMap((path) => (entryAt(path)?.isDirectory() ? filesIn(path) : path));
}
