// `npx tsx bench/master.ts`: puts the same loads on our master and on rosmaster, on loopback.
// Exits with 1 if our master loses an update, but not for a missed target of speed.
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { MasterClient } from "../src/ros/master-client.js";
import { findProgram } from "../src/system/files.js";
import { selfCommand } from "../src/system/places.js";
import { runProcess } from "../src/system/process/process.js";
import { callsPerSecond, CLIENTS, crowd, NODES, STUCK_NODES } from "./master-loads.js";
import { describeMachine } from "./results.js";

const TARGET_RATIO = 3;
const RUNS = 3;
const WARM_UP_SECONDS = 2;
const RUN_SECONDS = 3;
const START_MS = 30_000;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

async function withMaster<T>(command: readonly string[], work: (uri: string) => Promise<T>): Promise<T> {
  const port = await freePort();
  const uri = `http://127.0.0.1:${port}/`;
  const home = mkdtempSync(join(tmpdir(), "tsbuild-bench-"));
  const env = { PATH: "/usr/bin:/bin", ROS_HOSTNAME: "127.0.0.1", ROS_HOME: home };
  const stop = new AbortController();
  const master = runProcess({ argv: [...command, "--port", String(port)], env, signal: stop.signal });
  try {
    const deadline = performance.now() + START_MS;
    while (!(await new MasterClient("/bench", uri).isOnline())) {
      if (performance.now() > deadline) throw new Error(`${command.join(" ")} did not start`);
      await sleep(20);
    }
    return await work(uri);
  } finally {
    stop.abort();
    await master;
    rmSync(home, { recursive: true, force: true });
  }
}

async function medianRate(uri: string): Promise<number> {
  await callsPerSecond(uri, WARM_UP_SECONDS);
  const rates: number[] = [];
  while (rates.length < RUNS) rates.push(await callsPerSecond(uri, RUN_SECONDS));
  return rates.sort((a, b) => a - b)[Math.floor(RUNS / 2)] ?? NaN;
}

async function measure(name: string, command: readonly string[]): Promise<{ rate: number; lost: number }> {
  const rate = await withMaster(command, medianRate);
  const { delivered, expected, seconds } = await withMaster(command, crowd);
  console.log(`| ${name} | ${rate.toFixed(0)} | ${delivered} of ${expected} in ${seconds.toFixed(1)} s |`);
  return { rate, lost: expected - delivered };
}

const { processor, cores, node, loadAtStart } = describeMachine();
console.log(`${processor}, ${cores} cores, Node ${node}, load ${loadAtStart} at the start.\n`);
console.log(`| master | calls/s, ${CLIENTS} clients | updates to ${NODES} nodes, beside ${STUCK_NODES} stuck ones |`);
console.log("| --- | --- | --- |");
const ours = await measure("tsbuild", [...selfCommand, "master"]);
const rosmaster = findProgram("rosmaster", process.env);
if (rosmaster) {
  const ratio = ours.rate / (await measure("rosmaster", [rosmaster, "--core"])).rate;
  const verdict = ratio >= TARGET_RATIO ? "met" : "NOT met";
  console.log(`\n${ratio.toFixed(1)} times rosmaster's calls per second; the target of ${TARGET_RATIO} is ${verdict}.`);
} else {
  console.log("\nrosmaster is not installed, so there is nothing to compare with.");
}
process.exitCode = ours.lost > 0 ? 1 : 0;
