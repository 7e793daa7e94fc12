import t from "tap";
import { cmakes, MAIN, noRos, pkg } from "../support/packages.js";
import { catkinCounts, readResults, unittestFile } from "../support/results.js";
import { rig } from "../support/rig.js";

const declare = (name, script, properties = "") => [
  `add_test(NAME ${name} COMMAND sh -c [[${script}]])`,
  `set_tests_properties(${name} PROPERTIES PROCESSORS 1 ${properties})`,
];
const lines = [
  "enable_testing()",
  ...declare("second", "test -e first.done", "DEPENDS first"),
  ...declare("first", "touch first.done"),
  ...declare("red", 'echo "1/1 Test #3: red ...   Passed    0.01 sec"; exit 1', "LABELS quick"),
  ...declare("meant_to_fail", "exit 1", "WILL_FAIL ON"),
  ...declare("fails_to_fail", "true", "WILL_FAIL ON"),
  ...declare("slow", "exec sleep 300", 'TIMEOUT 1 LABELS "nightly;long"'),
  ...declare(
    "placed",
    'test -e manifest.xml -a "$GEAR" = "a b"',
    'WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} ENVIRONMENT "GEAR=a b"',
  ),
  ...declare("says_no", "echo no", "PASS_REGULAR_EXPRESSION yes"),
  ...declare("skips", "exit 77", "SKIP_RETURN_CODE 77"),
  ...declare("off", "exit 1", "DISABLED ON"),
  ...declare("crash", "kill -SEGV $$"),
  ...declare("open", "mkdir db", "FIXTURES_SETUP db"),
  ...declare("query", "test -d db", "FIXTURES_REQUIRED db"),
  ...declare("close", "rmdir db", "FIXTURES_CLEANUP db"),
  "add_test(absent no-such-program)",
  "add_subdirectory(more)",
];
const statuses = (stdout) => Object.fromEntries(JSON.parse(stdout).tests.map(({ name, status }) => [name, status]));

for (const [version, cmake] of Object.entries(cmakes)) {
  t.test(`${version}: each property means what it means to CTest`, async (t) => {
    const ws = rig(t, pkg("arm", { cmake: lines, files: { "more/CMakeLists.txt": "add_test(first false)" } }));
    await ws.exec(["chmod", "u+x", cmake.replace(/cmake$/, "ctest")]);
    const test = (...args) =>
      ws.tsbuild(["test", "--json", "--results-dir", "out", ...args], { env: { TSBUILD_CMAKE: cmake } });

    const { exitCode, stdout } = await test("--trace", "trace.json");
    t.equal(exitCode, 1);
    const having = (status, ...names) => Object.fromEntries(names.map((name) => [name, status]));
    t.strictSame(statuses(stdout), {
      ...having("passed", "first", "second", "meant_to_fail", "placed", "skips", "open", "query", "close"),
      ...having("failed", "red", "fails_to_fail", "slow", "says_no", "crash", "first#2"),
      absent: "not-run",
    });
    t.has(JSON.parse(stdout), { leftOut: [{ name: "off", by: "DISABLED" }], counts: { skipped: 1 } });
    t.strictSame(await catkinCounts(ws, "out"), JSON.parse(stdout).counts);
    t.match(readResults(ws.at("out/arm/ctest-absent.xml")).cases, [{ text: /no-such-program/ }]);
    t.has(JSON.parse(ws.read("trace.json")).traceEvents.find(({ name }) => name === "arm: test slow").args, {
      status: "preempted",
    });

    t.strictSame(statuses((await test("--filter", "query")).stdout), { query: "passed" }, "a fixture comes along");
    const { tests } = JSON.parse((await test("--list", "--label", "long")).stdout);
    t.strictSame(
      tests.flatMap(({ name, labels }) => (labels.length > 0 ? name : [])),
      ["slow"],
    );
  });
}

t.test("tests enabled only in a subdirectory run, and are retried", async (t) => {
  const below = ["enable_testing()", ...declare("warms_up", "! mkdir tried")].join("\n");
  const ws = rig(t, pkg("arm", { cmake: ["add_subdirectory(test)"], files: { "test/CMakeLists.txt": below } }));
  t.strictSame(statuses((await ws.tsbuild(["test", "--json", "--retries", "1"])).stdout), { warms_up: "flaky" });

  ws.write(pkg("arm", { cmake: ["add_test(forgotten false)"] }));
  t.match(await ws.tsbuild(["test"]), { exitCode: 0, stdout: "No tests", stderr: "call enable_testing()" });
});

t.test("the tests are those of the last configure, and never run a program that the build leaves out", async (t) => {
  const declared = ["enable_testing()", "add_executable(old EXCLUDE_FROM_ALL a.c)", "add_test(NAME old COMMAND old)"];
  const ws = rig(t, pkg("arm", { cmake: declared, files: { "a.c": MAIN } }));
  const after = async (...cmake) => {
    ws.write(pkg("arm", { cmake }));
    return statuses((await ws.tsbuild(["test", "--json"])).stdout);
  };
  await ws.tsbuild(["make", "--target", "old"]);
  t.strictSame(await after(...declared, "# Edited."), { old: "not-run" });
  t.strictSame(await after(...declared, "# Edited again."), { old: "not-run" });
  t.strictSame(await after(), {});
});

t.test("the tests of a package that was migrated to plain CMake run", async (t) => {
  const files = { "check.py": unittestFile("self.assertFalse(os.path.exists('broken'))") };
  const ws = rig(t, pkg("../old/arm", { cmake: ["rosbuild_add_pyunit(check.py)"], files }));
  await ws.tsbuild(["generate", "--format", "cmake", "--out", ws.at("arm")], { cwd: "../old/arm", env: noRos });
  t.match(await ws.tsbuild(["test", "arm"], { env: noRos }), { exitCode: 0, stdout: "Programs: 1 passed" });
  ws.write({ "arm/broken": "" });
  t.match(await ws.tsbuild(["test", "--all"], { env: noRos }), { exitCode: 1, stdout: "FAILED arm/pyunit_check_py" });
});
