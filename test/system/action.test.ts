import { once } from "node:events";
import t from "tap";
import { runAction } from "../../src/system/action.js";

const action = { pkg: "arm", step: "test" };
const untilStopped = (signal) => (signal.aborted ? Promise.resolve() : once(signal, "abort"));

function supervision() {
  const stop = new AbortController();
  const seen = [];
  return { stop, seen, signal: stop.signal, report: (event) => seen.push(event.status ?? event.kind) };
}

t.test("work succeeds or aborts by its value", async (t) => {
  for (const [value, status] of [
    [0, "success"],
    [1, "aborted"],
  ]) {
    const watcher = supervision();
    const isZero = (code) => code === 0;
    t.has(await runAction(action, watcher, async () => value, isZero), { status, value, timedOut: false });
    t.strictSame(watcher.seen, ["action-started", status]);
  }
});

t.test("work that throws has aborted, and the error goes on", async (t) => {
  const watcher = supervision();
  await t.rejects(
    runAction(action, watcher, () => Promise.reject(new Error("broken"))),
    /broken/,
  );
  t.strictSame(watcher.seen, ["action-started", "aborted"]);
});

t.test("a time limit and an interruption both preempt, and are told apart", async (t) => {
  t.has(await runAction({ ...action, maxDuration: 0.01 }, supervision(), untilStopped), {
    status: "preempted",
    timedOut: true,
  });
  const watcher = supervision();
  const running = runAction({ ...action, maxDuration: 600 }, watcher, untilStopped);
  watcher.stop.abort();
  t.has(await running, { status: "preempted", timedOut: false });
});

t.test("a time limit too long for a timer does not fire at once", async (t) => {
  const oneTimerLater = () => new Promise((resolve) => setTimeout(resolve, 5));
  t.has(await runAction({ ...action, maxDuration: 1e10 }, supervision(), oneTimerLater), { status: "success" });
});
