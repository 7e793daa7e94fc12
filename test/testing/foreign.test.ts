import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";

t.test("tests that only CTest or Make can run are not passed over in silence", async (t) => {
  const ws = rig(t, {
    "plain/manifest.xml": manifest(),
    "plain/CMakeLists.txt":
      "cmake_minimum_required(VERSION 3.16)\nproject(plain)\nenable_testing()\nadd_test(NAME a COMMAND false)\n",
    "made/manifest.xml": manifest(),
    "made/Makefile": "all:\ntest:\n\tfalse\n",
    "none/manifest.xml": manifest(),
    "none/CMakeLists.txt": cmakeLists(),
  });
  const { exitCode, stderr } = await ws.tsbuild(["test"]);
  t.equal(exitCode, 0);
  t.match(stderr, "plain has CTest tests, which tsbuild does not run");
  t.match(stderr, "made has a test rule in its Makefile");
  t.notMatch(stderr, "none has");
});
