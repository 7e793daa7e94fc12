import { spawn } from "node:child_process";
import type { Socket } from "node:net";
import { POSIX_PATH } from "../paths.js";
import { MARKED_FILES } from "./strays.js";

// Each line that we send replaces the lists of what is alive. The input ends when tsbuild does, even by SIGKILL.
const SCRIPT = `
while IFS=: read -r first second; do targets=$first marks=$second; done
[ -n "$targets" ] || exit 0
marked() {
  for mark in $marks; do grep -lsF "$mark" ${MARKED_FILES.map((name) => `/proc/[0-9]*/${name}`).join(" ")}; done | cut -d/ -f3
}
kill -s TERM -- $targets $(marked)
sleep 1
kill -s KILL -- $targets $(marked)
kill -s KILL -- $(marked)`;

/**
 * Has a process (or, given a negative number, a group) and all that bears its mark ended if tsbuild dies first.
 * Returns the function that calls this off.
 */
type Guard = (target: number, mark?: string) => () => void;

const guarded = new Map<number, string | undefined>();
let running: Socket | undefined;

/** Call this before starting a process, so that it does not run unguarded while the watchdog starts. */
export function watchdog(): Guard {
  const input = (running ??= startWatchdog());
  const tell = (): void => void input.write(`${[...guarded.keys()].join(" ")}:${[...guarded.values()].join(" ")}\n`);
  return (target, mark) => {
    guarded.set(target, mark);
    tell();
    return () => {
      guarded.delete(target);
      tell();
    };
  };
}

function startWatchdog(): Socket {
  const child = spawn("/bin/sh", ["-c", SCRIPT], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
    cwd: "/",
    env: { PATH: `${POSIX_PATH}:${process.env.PATH ?? ""}` },
  });
  const input = child.stdin as Socket;
  // Work can go on without its watchdog.
  child.on("error", () => undefined).unref();
  return input.on("error", () => undefined).unref();
}
