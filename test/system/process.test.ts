import t from "tap";
import { captureProcess, describeExit, runProcess } from "../../src/system/process/process.js";
import { isAlive, startStrays, survivors, until } from "../support/processes.js";
import { project, rig } from "../support/rig.js";

const shell = (script) => ["sh", "-c", script];

/** Stops the script when it prints "ready". */
function stopWhenReady(script, spec) {
  const stop = new AbortController();
  const onOutput = (chunk) => chunk.includes("ready") && stop.abort();
  return runProcess({ argv: shell(script), signal: stop.signal, onOutput, graceMs: 100, ...spec });
}

/** A Node process that calls one function of process.ts, and exits with the status of the program. */
function host(ws, name, spec, options = {}) {
  const code = `const m = await import("${project}src/system/process/process.ts"); process.exitCode = (await m.${name}(${JSON.stringify(spec)})).code;`;
  return ws.exec([process.execPath, "--import=tsx", "--input-type=module", "-e", code], { cwd: project, ...options });
}

t.test("an exit status, a signal and a program that cannot start are told apart", async (t) => {
  const ws = rig(t, { plain: "text" });
  for (const contain of [false, true]) {
    const ending = async (argv) => describeExit(await runProcess({ argv, contain }));
    t.equal(await ending(shell("exit 3")), "exited with status 3");
    t.equal(await ending(shell("kill -SEGV $$")), "was killed by SIGSEGV");
    t.match(await ending([ws.at("absent")]), /could not be started .*does not exist/);
    t.match(await ending([ws.at("plain")]), /could not be started .*not executable/);
  }
});

t.test("all the output arrives, each stream apart", async (t) => {
  const { stdout, stderr } = await captureProcess({ argv: shell("head -c 3000000 /dev/zero; echo last >&2") });
  t.equal(stdout.length, 3_000_000);
  t.equal(stderr, "last\n");
});

t.test("stopping goes from SIGINT through SIGTERM to SIGKILL", async (t) => {
  const ignoring = (signals) => stopWhenReady(`trap '' ${signals}; echo ready; exec sleep 300`, { graceMs: 500 });
  const exits = await Promise.all(["HUP", "INT", "INT TERM"].map(ignoring));
  t.strictSame(
    exits.map(({ signal }) => signal),
    ["SIGINT", "SIGTERM", "SIGKILL"],
  );
});

t.test("nothing outlives a contained process that ends", async (t) => {
  const ws = rig(t);
  const exit = await runProcess({ argv: shell(startStrays()), cwd: ws.root, contain: true });
  t.strictSame(exit, { kind: "exited", code: 0 });
  t.strictSame(survivors(ws.root), []);
});

t.test("nothing outlives a contained process that is stopped, and its neighbour is not touched", async (t) => {
  const [ws, other] = [rig(t), rig(t)];
  const stopNeighbour = new AbortController();
  const argv = shell(`${startStrays(["daemon"])} sleep 300`);
  const neighbour = runProcess({ argv, cwd: other.root, contain: true, signal: stopNeighbour.signal });
  await until(() => other.exists("daemon.pid"));
  await stopWhenReady(`${startStrays()} echo ready; sleep 300`, { cwd: ws.root, contain: true });
  t.strictSame(survivors(ws.root), []);
  t.strictSame(survivors(other.root), ["daemon.pid"]);
  stopNeighbour.abort();
  await neighbour;
});

t.test("a stopped build step takes along the process groups that it made", async (t) => {
  const ws = rig(t);
  await stopWhenReady(`${startStrays(["child", "ownGroup"])} echo ready; sleep 300`, { cwd: ws.root });
  t.strictSame(survivors(ws.root), []);
});

t.test("a build step's daemon may stay, and is not waited for though it holds the output", async (t) => {
  const ws = rig(t);
  const { exit, stdout } = await captureProcess({
    argv: shell(`${startStrays(["holdsOutput"])} echo done`),
    cwd: ws.root,
  });
  const daemon = Number(ws.read("holdsOutput.pid"));
  t.ok(isAlive(daemon));
  process.kill(daemon);
  t.strictSame({ exit, stdout }, { exit: { kind: "exited", code: 0 }, stdout: "done\n" });
});

t.test("nothing outlives a kill -9 of the process that started it", async (t) => {
  const ws = rig(t);
  const argv = shell(`trap '' TERM; ${startStrays()} touch ready; sleep 300`);
  const parent = host(ws, "runProcess", { argv, cwd: ws.root, contain: true });
  await until(() => ws.exists("ready"));
  t.equal(survivors(ws.root).length, 5);
  parent.kill("SIGKILL");
  await t.resolves(until(() => survivors(ws.root).length === 0));
});

t.test("a program run in our terminal reads our input and gets our signals", async (t) => {
  const ws = rig(t);
  const argv = shell(`read word; trap 'exit 7' TERM; echo "got $word"; while :; do sleep 0.05; done`);
  const parent = host(ws, "runInTerminal", { argv }, { input: "hello\n" });
  parent.stdout.once("data", () => parent.kill("SIGTERM"));
  t.has(await parent, { stdout: "got hello", exitCode: 7 });
});
