import t from "tap";
import { libraryExport, make, pkg } from "../support/packages.js";
import { catkinPackage } from "../support/projects.js";
import { rig } from "../support/rig.js";

const withRos = { env: { TSBUILD_PREFIXES: undefined } };

async function verdicts(ws, ...args) {
  const { stdout, all, exitCode } = await ws.tsbuild(["test", "--json", "--results-dir", "../out", ...args]);
  const { tests } = JSON.parse(stdout);
  return { exitCode, all, of: Object.fromEntries(tests.map((test) => [`${test.package}/${test.name}`, test.status])) };
}

const unittest = (check, imports = "") =>
  `import unittest\n${imports}\nclass T(unittest.TestCase):\n    def test_it(self):\n        ${check}\n`;
const testNode = (check) =>
  `#!/usr/bin/env python3\n${unittest(check, "import os, rospy, rostest")}rostest.rosrun("wet", "node", T)\n`;
const launch = (type) =>
  `<launch><arg name="n" default="1"/><param name="n" value="$(arg n)"/><test test-name="t" pkg="wet" type="${type}"/></launch>`;

t.test("each kind of catkin test gets its true verdict", async (t) => {
  const ws = rig(
    t,
    catkinPackage("wet", {
      depends: ["rostest"],
      cmake: [
        "catkin_package()",
        "catkin_add_gtest(good good.cpp WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/sound)",
        "catkin_add_gtest(quits quits.c)",
        "catkin_add_gtest(unsound unsound.c)",
        "catkin_add_nosetests(sound)",
        "catkin_add_nosetests(faulty)",
        "catkin_add_nosetests(empty)",
        "catkin_add_nosetests(packaged)",
        "add_rostest(one.test)",
        "add_rostest(one.test ARGS n:=2)",
        "add_rostest(crash.test)",
        "add_test(NAME plain COMMAND false)",
      ],
      files: {
        "good.cpp": `#include <stdio.h>\n#include <unistd.h>\nint main(int, char** argv) {
          fputs("<testsuite><testcase name='a'/></testsuite>", fopen(argv[1] + 19, "w"));
          return access("test_a.py", F_OK); }`,
        "quits.c": "int main() { return 0; }\n",
        "unsound.c": "int main() { return nothing; }\n",
        "sound/test_a.py": [
          "state = []",
          "def setup_module():\n    state.append(1)",
          "def test_function():\n    assert state == [1]",
          "def helper():\n    assert False",
          "class TestPlain:\n    def setup(self):\n        self.n = 1\n    def test_method(self):\n        assert self.n",
        ].join("\n"),
        "sound/test_node.py": "#!/usr/bin/env python3\nraise SystemExit('only a rostest starts this')\n",
        "sound/tests/test_a.py": unittest("pass"),
        "faulty/test_yields.py":
          "def check(n):\n    assert n\ndef test_each():\n    yield check, 1\n    yield check, 0\n",
        "faulty/test_import.py": "import nothing_of_the_kind\n",
        "empty/helper.py": "",
        "packaged/test_a.py": unittest("pass"),
        "packaged/inner/__init__.py": "def test_inner():\n    assert False\n",
        "one.test": launch("one.py"),
        "one.py": testNode('self.assertEqual(rospy.get_param("n"), 1)'),
        "crash.test": launch("crash.py"),
        "crash.py": testNode("os.abort()"),
      },
    }),
  );
  t.strictSame((await verdicts(ws)).of, {
    "wet/good": "passed",
    "wet/quits": "failed",
    "wet/unsound": "failed",
    "wet/sound": "passed",
    "wet/faulty": "failed",
    "wet/empty": "failed",
    "wet/packaged": "failed",
    "wet/one.test": "passed",
    "wet/one.test n:=2": "failed",
    "wet/crash.test": "failed",
    "wet/plain": "failed",
  });
  t.match(ws.read("../out/wet/rosunit-sound.xml"), /tests="3"/);
  t.match(ws.read("../out/wet/rosunit-faulty.xml"), /nothing_of_the_kind[^]*test_each/);
});

t.test("a workspace builds and passes its tests after each package in turn is migrated in place", async (t) => {
  const ws = rig(t, {
    ...pkg("maths", {
      exports: libraryExport("maths"),
      cmake: ["rosbuild_add_library(maths maths.c)", "rosbuild_add_pyunit(test/check.py)"],
      files: {
        "include/maths/maths.h": 'extern "C" int twice(int);\n',
        "maths.c": "int twice(int n) { return 2 * n; }\n",
        "test/check.py": unittest("pass"),
      },
    }),
    ...pkg("kinds", {
      depends: ["std_msgs"],
      exports: libraryExport("kinds"),
      cmake: ["rosbuild_genmsg()", "rosbuild_add_library(kinds kinds.c)", "rosbuild_add_pyunit(test/check.py)"],
      files: {
        "msg/Count.msg": "int32 START=20\nint32 n\n",
        "include/kinds/kinds.h": 'extern "C" int one();\n',
        "kinds.c": "int one(void) { return 1; }\n",
        "test/check.py": unittest("self.assertEqual(Count.START, 20)", "from kinds.msg import Count"),
      },
    }),
    ...pkg("node", {
      depends: ["maths", "kinds", "roscpp_serialization", "rospy"],
      cmake: ["rosbuild_genmsg()", "rosbuild_add_executable(node node.cpp)", "rosbuild_add_rostest(test/node.test)"],
      files: {
        "msg/Pair.msg": "kinds/Count first\n",
        "node.cpp": `#include <node/Pair.h>\n#include <kinds/kinds.h>\n#include <maths/maths.h>\n#include <stdio.h>
          int main() { node::Pair pair; printf("%d", twice(pair.first.START + one())); }\n`,
        "test/node.test": '<launch><test test-name="t" pkg="node" type="check.py"/></launch>',
        "test/check.py": testNode("from node.msg import Pair; self.assertEqual(Pair().first.START, 20)"),
      },
    }),
  });
  const holds = async (step) => {
    const { exitCode, all, of } = await verdicts(ws);
    t.strictSame([exitCode, ...Object.values(of)], [0, "passed", "passed", "passed"], step, { all });
    t.equal((await ws.tsbuild(["run", "node", "node"])).all, "42");
    const { packages } = await make(ws, [], withRos);
    t.strictSame(
      ["maths", "kinds", "node"].flatMap((name) => packages[name].reasons),
      [],
      "and then it rests",
    );
  };
  await holds("before");
  for (const [name, format] of Object.entries({ maths: "cmake", kinds: "catkin", node: "catkin" })) {
    t.match(await ws.tsbuild(["generate", name, "--format", format, "--force"]), { exitCode: 0 });
    await holds(`after ${name}`);
  }
  t.match(await ws.tsbuild(["generate", "node", "--format", "cmake", "--force"]), { exitCode: 0 });
  await holds("after node, in the other format");
  t.notOk(ws.exists("node/node") || ws.exists("kinds/msg_gen"), "what rosbuild's macros built is gone");
});
