import { once } from "node:events";
import { createServer } from "node:http";
import t from "tap";
import { catkinCounts, pyunitPackage, readResults, shellTest, writePass } from "../support/results.js";
import { cli, cmakeLists, manifest, rig } from "../support/rig.js";

t.test("the example with gtest and pyunit passes", async (t) => {
  const ws = rig(t);
  ws.addExample("tested");
  t.match(await ws.tsbuild(["test", "--no-build"]), { exitCode: 1, stdout: /test_angles is not built/ });
  const { exitCode, stdout, all } = await ws.tsbuild(["test", "--results-dir", ws.at("out")], { cwd: "tested" });
  t.equal(exitCode, 0, all);
  t.match(stdout, "4 tests, 0 errors, 0 failures, 0 skipped");
  t.strictSame(await catkinCounts(ws, "out"), { tests: 4, failures: 0, errors: 0, skipped: 0 });

  await t.test("and once it no longer compiles, the old program does not pass for it", async (t) => {
    ws.write({ "tested/test/test_angles.cpp": "int main() { return undeclared; }\n" });
    t.has(await ws.tsbuild(["test", "--results-dir", "out"]), { exitCode: 1 });
    t.match(readResults(ws.at("out/tested/rosunit-test_angles.xml")).cases, [
      { outcome: "failure", message: /did not compile/, text: /undeclared/ },
    ]);
    t.has(readResults(ws.at("out/tested/rosunit-test_test_compass.py.xml")).counts, { tests: 2, failures: 0 });
  });
});

const mixed = String.raw`#include <gtest/gtest.h>
TEST(Arm, Passes) {}
TEST(Arm, Fails) { FAIL() << "\x1b[1m \xff ]]> reach"; }
TEST(Arm, Skips) { GTEST_SKIP(); }
TEST(Arm, DISABLED_Waits) {}
int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  int status = RUN_ALL_TESTS();
  if (getenv("CRASH")) abort();
  return status;
}
`;

t.test("gtest's cases keep their outcome and place, and a crash on the way out is a failure", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": manifest(),
    "arm/CMakeLists.txt": cmakeLists("rosbuild_add_gtest(test/mixed test/mixed.cpp)"),
    "arm/test/mixed.cpp": mixed,
  });
  const results = () => readResults(ws.at("out/arm/rosunit-test_mixed.xml"));
  const onGithub = { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: ws.root };
  t.match(await ws.tsbuild(["test", "--results-dir", "out"], { env: onGithub }), {
    exitCode: 1,
    stdout: /^::error file=arm\/test\/mixed.cpp,line=3,title=arm\/test\/mixed%3A Arm.Fails::.*%0A.*reach$/m,
  });
  t.strictSame(await catkinCounts(ws, "out"), { tests: 4, failures: 1, errors: 0, skipped: 2 });

  const env = { CRASH: "1", GTEST_FILTER: "Arm.Passes" };
  t.has(await ws.tsbuild(["test", "--results-dir", "out"], { env }), { exitCode: 1 });
  t.match(results().cases, [{ outcome: "passed" }, { outcome: "failure", message: /SIGABRT/ }]);
});

t.test("a package that does not build is a failure in the XML, and the others still run", async (t) => {
  const good = { good: shellTest(writePass) };
  const ws = rig(t, {
    "broken/manifest.xml": manifest(),
    "broken/CMakeLists.txt": cmakeLists('message(FATAL_ERROR "no gripper")'),
    ...pyunitPackage("blocked", good, { depends: ["broken"] }),
    ...pyunitPackage("sound", good),
    "helper/manifest.xml": manifest(),
    "helper/CMakeLists.txt": cmakeLists("rosbuild_add_executable(fake fake.c)", "rosbuild_declare_test(fake)"),
    "helper/fake.c": "#error unfinished\n",
  });
  t.has(await ws.tsbuild(["test", "--results-dir", "out"]), { exitCode: 1 });
  t.match(readResults(ws.at("out/broken/build-broken.xml")).cases, [{ outcome: "failure", text: /no gripper/ }]);
  t.match(readResults(ws.at("out/blocked/build-blocked.xml")).cases, [{ outcome: "failure", message: /broken/ }]);
  t.match(readResults(ws.at("out/helper/build-fake.xml")).cases, [{ outcome: "failure", text: /unfinished/ }]);
  t.strictSame(await catkinCounts(ws, "out"), { tests: 5, failures: 4, errors: 0, skipped: 0 });
});

t.test("test data is fetched for the tests, and data that cannot be had is a failure", async (t) => {
  const server = createServer((_, response) => response.end("points")).listen(0, "127.0.0.1");
  t.teardown(() => server.close());
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}/scan.txt`;
  const ws = rig(t, {
    ...pyunitPackage("arm", { reads: shellTest(`grep points test/scan.txt && ${writePass}`) }),
    "arm/CMakeLists.txt": cmakeLists("rosbuild_add_pyunit(reads)", `rosbuild_download_test_data(${url} test/scan.txt)`),
  });
  t.has(await ws.tsbuild(["test", "--offline", "--results-dir", "out"]), { exitCode: 1 });
  t.match(readResults(ws.at("out/arm/build-tests.xml")).cases, [{ outcome: "failure", text: /scan.txt/ }]);
  t.has(await ws.tsbuild(["test", "--results-dir", "out"]), { exitCode: 0 });
  t.notOk(ws.exists("out/arm/build-tests.xml"));
});

t.test("make test and make test-future give the verdict under tsbuild env", async (t) => {
  const ws = rig(t, {
    ...pyunitPackage("arm", { now: shellTest(writePass), later: shellTest("exit 1") }),
    "arm/CMakeLists.txt": cmakeLists("rosbuild_add_pyunit(now)", "rosbuild_add_pyunit_future(later)"),
    "arm/Makefile": "include $(shell rospack find mk)/cmake.mk\n",
  });
  const inShell = (script) => ws.exec(["sh", "-c", `eval "$(node "$0" env)" && ${script}`, cli], { cwd: "arm" });
  for (const make of ["make", "mkdir -p plain && cd plain && cmake .. && make"]) {
    t.match(await inShell(`${make} test`), { exitCode: 0, all: /passed arm\/now/ });
    t.match(await inShell(`${make} test-results`), { exitCode: 0, all: /Summary: 1 test,/ });
    t.match(await inShell(`${make} test-future`), { exitCode: 2, all: /FAILED arm\/later/ });
  }
});
