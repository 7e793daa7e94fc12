import fs from "node:fs";
import t from "tap";
import { catkinCounts, pyunitPackage, readResults, shellTest, unittestFile, writePass } from "../support/results.js";
import { cli, rig } from "../support/rig.js";

/** Each prints "last words" before it goes wrong. */
const faults = {
  crash: ["kill -SEGV $$", /crashed: it was killed by SIGSEGV/],
  crash_after_results: [`${writePass}; kill -ABRT $$`, /crashed: it was killed by SIGABRT/],
  status_after_results: [`${writePass}; exit 3`, /exited with status 3, though its results show no failure/],
  timeout: ["sleep 300", /timed out after 1 s/],
  timeout_after_results: [`${writePass}; trap 'exit 0' INT; sleep 300`, /timed out after 1 s/],
  missing: ["true", /wrote no results/],
  empty: [': > "$xml"', /wrote an empty results file/],
  no_cases: [`echo '<testsuites tests="0"/>' > "$xml"`, /ran no test cases/],
  unreadable: [`echo '<testsuite><testcase name="a"/>' > "$xml"`, /wrote unreadable results \(line \d+: unclosed tag/],
};

t.test("each way of failing gives status 1, and a failure with the reason and the end of the output", async (t) => {
  const scripts = Object.entries(faults).map(([name, [script]]) => [name, shellTest(`echo last words; ${script}`)]);
  const extra = { timeout: "TIMEOUT 1", timeout_after_results: "TIMEOUT 1" };
  const ws = rig(t, pyunitPackage("arm", { ...Object.fromEntries(scripts), good: shellTest(writePass) }, { extra }));

  await t.test("everything runs, and catkin_test_results counts as we do", async (t) => {
    const { exitCode, stdout } = await ws.tsbuild([
      "test",
      "--results-dir",
      "out",
      "--json",
      "-j4",
      "--trace",
      "trace",
    ]);
    const report = JSON.parse(stdout);
    t.equal(exitCode, 1);
    t.has(report, { ok: false, summary: { passed: 1, failed: 9 } });
    t.strictSame(await catkinCounts(ws, "out"), report.counts);
    const preempted = JSON.parse(ws.read("trace")).traceEvents.filter(({ args }) => args.status === "preempted");
    t.strictSame(preempted.map(({ args }) => args.label).sort(), ["timeout", "timeout_after_results"]);
  });

  for (const [name, [, reason]] of Object.entries(faults)) {
    await t.test(name, async (t) => {
      const { exitCode } = await ws.tsbuild(["test", "--no-build", "--results-dir", "out", "--filter", name]);
      const { counts, cases } = readResults(ws.at(`out/arm/rosunit-${name}.xml`));
      t.equal(exitCode, 1);
      t.equal(counts.failures, 1);
      t.match(cases.at(-1), { outcome: "failure", message: reason, text: /last words/ });
    });
  }
});

t.test("a failure in the results counts though the exit status is 0", async (t) => {
  const lie = `echo '<testsuite><testcase name="a"><failure message="no"/></testcase></testsuite>' > "$xml"`;
  const ws = rig(t, pyunitPackage("arm", { lie: shellTest(lie) }));
  t.has(await ws.tsbuild(["test", "--results-dir", "out"]), { exitCode: 1 });
  t.has(readResults(ws.at("out/arm/rosunit-lie.xml")).counts, { tests: 1, failures: 1 });
});

t.test("old results never count, and files that are not results stay", async (t) => {
  const ws = rig(t, pyunitPackage("arm", { one: shellTest(writePass), dropped: shellTest(writePass) }));
  const folder = `${ws.home}/.ros/test_results/arm`;
  t.has(await ws.tsbuild(["test"]), { exitCode: 0 });
  ws.write({ ...pyunitPackage("arm", { one: shellTest("true") }), [`${folder}/notes.xml`]: "<notes/>" });

  t.has(await ws.tsbuild(["test"]), { exitCode: 1 });
  t.strictSame(fs.readdirSync(folder), ["notes.xml", "rosunit-one.xml"]);
  t.match(readResults(`${folder}/rosunit-one.xml`).cases, [{ message: /wrote no results/ }]);
});

t.test("the XML is valid whatever a test prints", async (t) => {
  const noise = String.raw`b"\x1b[31mred\x1b[0m \x00 ]]> \xff\xfe <&> end"`;
  const script = unittestFile(`os.write(1, ${noise})`, `self.fail(${noise}.decode("utf-8", "surrogateescape"))`);
  const ws = rig(t, pyunitPackage("arm", { "noise.py": script }));
  t.has(await ws.tsbuild(["test"], { env: { ROS_TEST_RESULTS_DIR: ws.at("out") } }), { exitCode: 1 });
  const { cases, output } = readResults(ws.at("out/arm/rosunit-noise.py.xml"));
  t.match(output, /red \ufffd \]\]> \ufffd\ufffd <&> end/);
  t.match(cases, [{ name: "test_it", message: /AssertionError: red .* \]\]> .* <&> end/ }]);
});

t.test("1 GB of output, and a results file of 250 MB, leave tsbuild under 200 MB", async (t) => {
  const opening = '<testsuite><testcase name="a"/><system-out><![CDATA[';
  const scripts = {
    loud: shellTest(`yes "a line of output" | head -c 1G; ${writePass}`),
    long: shellTest(`(echo '${opening}'; yes "a <line>" | head -c 250M; echo ']]></system-out></testsuite>') > "$xml"`),
  };
  const ws = rig(t, pyunitPackage("arm", scripts));
  const peak = "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
  const args = ["test", "--verbose", "--results-dir", "out"];
  const { exitCode, stderr } = await ws.exec([process.execPath, "--import", peak, cli, ...args]);
  t.equal(exitCode, 0);
  const kibibytes = Number(stderr.split("\n").at(-1));
  t.ok(kibibytes * 1024 < 200e6, `${kibibytes} KiB`);
  t.ok(/a line of output\n.*\n?\[output after the first 8 MiB is not shown\]/.test(stderr));
  t.match(readResults(ws.at("out/arm/rosunit-loud.xml")).output, /^\[\d+ earlier bytes are left out\]/);
});
