import t from "tap";
import { until } from "../support/processes.js";
import { cmakeLists, manifest, rig } from "../support/rig.js";

t.setTimeout(600_000);

const RECORD = ["--trace", "out/trace.json", "--report", "out/report.html"];
const HOSTILE = `</pre><script>alert("x")</script>`;
const ESCAPED = "&lt;/pre&gt;&lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt;";

const byMake = (name, recipe, depends = []) => ({
  [`${name}/manifest.xml`]: manifest(depends),
  [`${name}/Makefile`]: `all:\n\t${recipe}\n`,
});
const actionsOf = (ws) => JSON.parse(ws.read("out/trace.json")).traceEvents.filter(({ ph }) => ph === "X");
const sectionOf = (ws, title) =>
  new RegExp(`<h2>${title}</h2>.*?</section>`, "s").exec(ws.read("out/report.html"))?.[0];

t.test("the trace puts actions that overlap in lanes of their own, and dependants after them", async (t) => {
  const meet = (own, other) => `touch ../${own}; until [ -e ../${other} ]; do sleep 0.02; done`;
  const ws = rig(t, {
    ...byMake("left", meet("l", "r")),
    ...byMake("right", meet("r", "l")),
    ...byMake("body", "true", ["left", "right"]),
  });
  t.equal((await ws.tsbuild(["make", "-j2", ...RECORD])).exitCode, 0);
  const { left, right, body } = Object.fromEntries(actionsOf(ws).map((event) => [event.args.package, event]));
  t.has(body, { name: "body: make", cat: "make", pid: 1, args: { step: "make", status: "success" } });
  t.not(left.tid, right.tid);
  t.ok(body.ts >= Math.max(left.ts + left.dur, right.ts + right.dur));

  t.match(sectionOf(ws, "Timeline"), /body: make/);
  t.match(sectionOf(ws, "Critical path"), /<td>(left|right)<\/td>.*<td>body<\/td>/s);
  t.match(sectionOf(ws, "Dependency graph"), "body: built\ndepends on left, right");
  t.notMatch(ws.read("out/report.html"), /<script|\b(src|href)=|url\(|@import/, "it needs no other file");
});

t.test("a failed build is recorded, and its text stays text", async (t) => {
  const ws = rig(t, {
    ...byMake("arm", `@echo 'error: ${HOSTILE}'; false`),
    "arm/manifest.xml": `<package><description><![CDATA[" onclick="alert(1)]]></description></package>`,
    ...byMake("hand", "true", ["arm"]),
  });
  t.equal((await ws.tsbuild(["make", ...RECORD])).exitCode, 1);
  t.has(actionsOf(ws), [{ args: { package: "arm", status: "aborted" } }]);
  t.match(sectionOf(ws, "Problems"), ESCAPED);
  t.match(sectionOf(ws, "Packages"), /hand.*blocked/);
  t.notMatch(ws.read("out/report.html"), /<script|onclick="/);
});

t.test("an interrupted build is recorded", async (t) => {
  const ws = rig(t, byMake("arm", "touch ../started; sleep 300"));
  const child = ws.tsbuild(["make", ...RECORD]);
  await until(() => ws.exists("started"));
  child.kill("SIGINT");
  t.equal((await child).exitCode, 130);
  t.has(actionsOf(ws), [{ args: { package: "arm", status: "preempted" } }]);
  t.match(ws.read("out/report.html"), "<b>interrupted</b>");
});

t.test("a build that cannot be planned replaces the last records", async (t) => {
  const ws = rig(t, { ...byMake("arm", "true", ["nowhere"]), "out/trace.json": "stale" });
  t.equal((await ws.tsbuild(["make", ...RECORD])).exitCode, 2);
  t.same(actionsOf(ws), []);
  t.match(sectionOf(ws, "Problems"), "nowhere");
});

t.test("tests are in the trace, and their results in the report", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": manifest(),
    "arm/CMakeLists.txt": cmakeLists("rosbuild_add_pyunit(reach.py)"),
    "arm/reach.py": `import unittest\nclass Reach(unittest.TestCase):\n    def test_far(self):\n        self.fail('${HOSTILE}')\n`,
  });
  t.equal((await ws.tsbuild(["test", ...RECORD])).exitCode, 1);
  t.has(actionsOf(ws), [{ name: "arm: configure" }]);
  t.has(actionsOf(ws).at(-1), { name: "arm: test reach.py", args: { status: "aborted" } });
  t.match(sectionOf(ws, "Test results"), /failed.*arm\/reach.py.*test_far/s);
  t.match(sectionOf(ws, "Test results"), ESCAPED);
  t.match(sectionOf(ws, "Critical path"), "arm: test reach.py");
});

t.test("a place that cannot take the file is refused before the build", async (t) => {
  const ws = rig(t, byMake("arm", "touch ../started"));
  for (const [args, message] of [
    [["--trace", "arm"], "this is not a file"],
    [["--report", "arm/Makefile/report.html"], "cannot be written"],
    [["--trace", "a", "--report", "./a"], "the same file"],
    [["--trace", "--verbose"], "Name a file"],
  ]) {
    t.match(await ws.tsbuild(["make", ...args]), { exitCode: 2, stderr: message });
  }
  t.notOk(ws.exists("started"));
});
