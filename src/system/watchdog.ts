import { spawn } from "node:child_process";
import type { Socket } from "node:net";

// Each line that we send replaces the list of live groups. The input ends when tsbuild does, even by SIGKILL.
const SCRIPT = `
while read -r line; do groups=$line; done
[ -n "$groups" ] || exit 0
kill -s TERM -- $groups
sleep 1
kill -s KILL -- $groups`;

const liveGroups = new Set<number>();
let watchdog: Socket | undefined;

/** Has a process group ended if tsbuild dies first. Returns the function that calls this off. */
export function guardGroup(group: number): () => void {
  liveGroups.add(group);
  tellWatchdog();
  return () => {
    liveGroups.delete(group);
    tellWatchdog();
  };
}

function tellWatchdog(): void {
  watchdog ??= startWatchdog();
  watchdog.write(`${[...liveGroups].map((group) => `-${group}`).join(" ")}\n`);
}

function startWatchdog(): Socket {
  const child = spawn("/bin/sh", ["-c", SCRIPT], { stdio: ["pipe", "ignore", "ignore"], detached: true, cwd: "/" });
  const input = child.stdin as Socket;
  // Work can go on without its watchdog.
  child.on("error", () => undefined).unref();
  return input.on("error", () => undefined).unref();
}
