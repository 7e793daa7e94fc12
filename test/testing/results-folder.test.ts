import fs from "node:fs";
import t from "tap";
import { printed } from "../support/packages.js";
import { catkinCounts, pyunitPackage, shellTest, writePass } from "../support/results.js";
import { cli, rig } from "../support/rig.js";

const good = shellTest(writePass);
const failed = (name) => `<?xml version="1.0"?>\n<testsuite name="${name}" tests="1" errors="0" failures="1"/>\n`;

t.test("only what tsbuild last wrote is deleted, and no older result is counted", async (t) => {
  const ws = rig(t, pyunitPackage("arm", { good, edited: good }));
  await ws.tsbuild(["test", "--results-dir", "out"]);
  const moved = {
    "rosunit-edited.xml": "my notes",
    "build-arm.xml": failed("arm/arm"),
    "TEST-stock.xml": failed("stock"),
  };
  const kept = { "build-android.xml": "<project/>" };
  for (const [name, text] of Object.entries({ ...moved, ...kept })) ws.write({ [`out/arm/${name}`]: text });

  const { stderr } = await ws.tsbuild(["test", "--results-dir", "out"]);
  t.equal(ws.read("out/arm/build-android.xml"), "<project/>");
  for (const [name, text] of Object.entries(moved)) {
    t.equal(ws.read(`out/arm/.tsbuild-backups/${name}.1`), text);
    t.match(stderr, `kept as out/arm/.tsbuild-backups/${name}.1`);
  }
  t.equal(fs.readdirSync(ws.at("out/arm/.tsbuild-backups")).length, 3);
  ws.remove("out/arm/build-android.xml");
  t.has(await catkinCounts(ws, "out"), { tests: 2, failures: 0 });

  ws.write({ "arm/TEST-sample.xml": failed("sample") });
  await ws.tsbuild(["test", "--results-dir", "."]);
  t.ok(ws.exists("arm/TEST-sample.xml"), "among sources, it may be a test's input");
});

t.test("a second run waits, and keeps the results of the first", async (t) => {
  const holds = shellTest('echo "under" "way"; while [ -e hold ]; do sleep 0.05; done; exit 1');
  const ws = rig(t, { ...pyunitPackage("arm", { holds, good }), "arm/hold": "" });
  const first = ws.tsbuild(["test", "--results-dir", "out", "--filter", "holds", "--verbose"]);
  await printed(first, "under way");
  const second = ws.tsbuild(["test", "--results-dir", "out", "--filter", "good"]);
  await printed(second, "waiting for another tsbuild");
  ws.remove("arm/hold");
  t.has(await Promise.all([first, second]), [{ exitCode: 1 }, { exitCode: 0 }]);
  t.has(await catkinCounts(ws, "out"), { tests: 2, failures: 1 });
});

t.test("a run that a test starts does not wait for its parent", async (t) => {
  const ws = rig(
    t,
    pyunitPackage("arm", { outer: shellTest(`node "${cli}" test --filter good && ${writePass}`), good }),
  );
  t.has(await ws.tsbuild(["test", "-j1"]), { exitCode: 0 });
});

t.test("a trace, a report and a tarball replace only their own earlier selves", async (t) => {
  const ws = rig(t, {
    "stack.xml": "<stack><version>1.0.0</version></stack>",
    "arm/manifest.xml": "<package/>",
    "../out/page.html": "page",
    "../out/trace.json": "",
    "../out/ws-1.0.0.tar.gz": "release",
  });
  for (const round of [1, 2]) {
    ws.write({ "arm/round": String(round) });
    await ws.tsbuild(["make", "--trace", "../out/trace.json", "--report", "../out/page.html"]);
    await ws.tsbuild(["dist", "--out", "../out"]);
  }
  const backups = fs.readdirSync(ws.at("../out/.tsbuild-backups"));
  t.strictSame(
    backups.map((name) => ws.read(`../out/.tsbuild-backups/${name}`)),
    ["page", "release"],
  );
  t.match(ws.read("../out/page.html"), "<title>");
});

t.test("a result that cannot be written to the standard output fails the command", async (t) => {
  const ws = rig(t);
  const inShell = (script) => ws.exec(["bash", "-c", script, process.execPath, cli]);
  t.match(await inShell('"$0" "$1" env > /dev/full'), { exitCode: 1, stderr: "the disk is full" });
  const cutShort = await inShell('trap "" XFSZ; ulimit -f 1; "$0" "$1" test --help > part');
  t.match(cutShort, { exitCode: 1, stderr: "standard output could not be written" });
  t.has(await inShell('set -o pipefail; "$0" "$1" env | true'), { exitCode: 0, stderr: "" });
});
