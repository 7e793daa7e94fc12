// Builds what `tsbuild generate` wrote with the tools that it was written for, and with nothing of tsbuild.
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { dependencyOrder } from "../../src/workspace/dependency-graph.js";
import { openWorkspace } from "../../src/workspace/open-workspace.js";
import { project, rig } from "../support/rig.js";

/** Fails the test, with the end of the output, unless the program succeeds. */
export async function succeeds(t, running, what) {
  const result = await running;
  t.equal(result.exitCode, 0, what, { output: result.all.slice(-4000) });
  return result;
}

/** Writes copies of all packages beside the workspace, and removes the originals. Gives the packages, dependencies first. */
export async function generateAll(t, ws, format) {
  const workspace = openWorkspace({ cwd: ws.root, env: ws.env });
  const sources = dependencyOrder(workspace, workspace.below(ws.root)).filter(({ origin }) => origin === "source");
  const order = sources.map(({ name }) => name);
  const { stderr } = await succeeds(
    t,
    ws.tsbuild(["generate", "--all", "--format", format, "--out", "../out/src"]),
    "generates",
  );
  for (const entry of fs.readdirSync(ws.root)) ws.remove(entry);
  return { order, stderr, out: ws.at("../out") };
}

export async function catkinMake(t, ws, out, ...args) {
  return succeeds(
    t,
    ws.stock(["catkin_make", "-j1", ...args], { cwd: out, env: { ROS_PACKAGE_PATH: "", ROS_LANG_DISABLE: "genlisp" } }),
    `catkin_make ${args.join(" ")}`,
  );
}

/** Configures, builds, tests and installs each package in turn. Gives the number of tests that CTest ran. */
export async function cmakeInstall(t, ws, out, order, cmake = "cmake") {
  const prefix = path.join(out, "install");
  const run = (what, ...argv) => succeeds(t, ws.exec(argv, { cwd: out, env: { ROS_PACKAGE_PATH: "" } }), what);
  let tests = 0;
  for (const name of order) {
    const build = `build/${name}`;
    const prefixes = [`-DCMAKE_INSTALL_PREFIX=${prefix}`, `-DCMAKE_PREFIX_PATH=${prefix}`];
    await run(`${name} configures`, cmake, "-S", `src/${name}`, "-B", build, ...prefixes);
    await run(`${name} builds`, cmake, "--build", build);
    const ctest = [cmake.replace(/cmake$/, "ctest"), "--output-on-failure"];
    const { stdout } = await run(`${name} passes its tests`, "env", `--chdir=${build}`, ...ctest);
    tests += Number(/tests failed out of (\d+)/.exec(stdout)?.[1] ?? 0);
    await run(`${name} installs`, cmake, "--install", build);
  }
  return { prefix, tests };
}

export function examplesRig(t) {
  const ws = rig(t);
  for (const name of fs.readdirSync(path.join(project, "examples"))) ws.addExample(name);
  // It builds only after `tsbuild fix`. The tutorial's test migrates it.
  ws.remove("rangefinder");
  return ws;
}

/** `locate` gives the command that runs a package's program. */
export async function checkExamplePrograms(t, ws, locate, env = {}) {
  const refuser = net.createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await once(refuser, "listening");
  t.teardown(() => refuser.close());
  const ROS_MASTER_URI = `http://127.0.0.1:${refuser.address().port}`;
  for (const [pkg, program, output] of [
    ["hello", "hello", "Hello from the package hello"],
    ["described", "drive_square", "Little Rover is at 2, 2"],
    ["drive", "drive", "1000 ticks are"],
    ["odometry_node", "odometry_node", "found no master"],
    ["messages", "round_trip.py", "7.25 V"],
  ]) {
    t.match((await ws.exec(locate(pkg, program), { env: { ROS_MASTER_URI, ...env } })).all, output, `${program} runs`);
  }
}

/** What Debian's catkin_test_results makes of a folder of JUnit files. */
export async function countResults(ws, folder) {
  const { stdout } = await ws.stock(["catkin_test_results", "--all", folder]);
  const [tests, errors, failures] = /Summary: (\d+) tests, (\d+) errors, (\d+) failures/
    .exec(stdout)
    .slice(1)
    .map(Number);
  return { tests, failed: errors + failures, report: stdout };
}
