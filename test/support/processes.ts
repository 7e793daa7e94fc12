// Shell lines that start processes which are hard to end, and ways to see whether they were ended.
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const announce = (name) => `sh -c 'echo $$ > ${name}.tmp; mv ${name}.tmp ${name}.pid; exec sleep 300'`;

const strays = {
  child: `${announce("child")} &`,
  ownGroup: `bash -c 'set -m; "$@" &' - ${announce("ownGroup")}`,
  holdsOutput: `setsid ${announce("holdsOutput")} &`,
  daemon: `(setsid ${announce("daemon")} >/dev/null 2>&1 &)`,
  emptyEnvironment: `(env -i setsid ${announce("emptyEnvironment")} >/dev/null 2>&1 &)`,
};

/** Starts these strays, or every kind, and goes on once each has written NAME.pid into the current folder. */
export function startStrays(names = Object.keys(strays)) {
  return names.map((name) => `${strays[name]}\nuntil [ -e ${name}.pid ]; do sleep 0.01; done\n`).join("");
}

export function isAlive(pid) {
  try {
    return !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

export function isAnyProcessIn(folder) {
  return fs.readdirSync("/proc").some((pid) => {
    try {
      return fs.readlinkSync(`/proc/${pid}/cwd`).startsWith(folder);
    } catch {
      return false;
    }
  });
}

/** The names of the strays started in this folder that still run. */
export function survivors(folder) {
  const files = fs.readdirSync(folder).filter((name) => name.endsWith(".pid"));
  if (files.length === 0) throw new Error(`no stray was started in ${folder}`);
  return files.filter((name) => isAlive(Number(fs.readFileSync(`${folder}/${name}`, "utf8"))));
}

/** For what gives no event to wait on, such as the death of a process that is not our child. */
export async function until(condition) {
  for (const deadline = Date.now() + 60_000; !condition(); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`never came true: ${condition}`);
  }
}
