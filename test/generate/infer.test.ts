import t from "tap";
import { manifest, rig } from "../support/rig.js";

const main = "int main(int argc, char** argv)\n{\n}\n";
const gtest = "#include <gtest/gtest.h>\nTEST(A, B) {}\n";

async function infer(t, files, exports = "") {
  const entries = Object.entries({ "manifest.xml": manifest([], exports), ...files });
  const ws = rig(t, Object.fromEntries(entries.map(([name, text]) => [`arm/${name}`, text])));
  const { stderr } = await ws.tsbuild(["generate", "--spec", "arm"]);
  return { ws, stderr, spec: JSON.parse(ws.read("arm/tsbuild.json")) };
}

t.test("a source with main is a program, and the others form the library that the manifest names", async (t) => {
  const { spec, stderr } = await infer(
    t,
    {
      "src/main.cpp": `#include "joint.h"\n${main}`,
      "src/tools/calibrate.cc": main,
      "src/private/joint.h": "#include <boost/thread/mutex.hpp>\n#include <boost/shared_ptr.hpp>\n",
      "src/joint.cpp": `// ${main.replaceAll("\n", " ")}\n/* ${main} */\nconst char* s = "int main() {";\n#if 0\n${main}#endif\n`,
      "src/parse.cpp": "#include <boost/regex.hpp>\nint domain(int) {}\n",
      "build/CMakeFiles/check.cpp": main,
    },
    '<cpp lflags="-L${prefix}/lib -lkinematics -lrt"/>',
  );
  t.strictSame(spec, {
    version: 1,
    libraries: [{ name: "kinematics", sources: ["src/joint.cpp", "src/parse.cpp"], links: ["rt"], boost: ["regex"] }],
    executables: [
      {
        name: "arm",
        sources: ["src/main.cpp"],
        includeDirs: ["src/private"],
        links: ["kinematics"],
        boost: ["thread"],
      },
      { name: "calibrate", sources: ["src/tools/calibrate.cc"], links: ["kinematics"] },
    ],
  });
  t.match(stderr, "inferred the library kinematics from src/joint.cpp, src/parse.cpp, with Boost regex");
});

t.test("tests are told from what their rostest files start", async (t) => {
  const { spec } = await infer(t, {
    "test/alone.cpp": gtest,
    "test/node.cpp": gtest + main,
    "test/helper.cpp": "int helper;\n",
    "test/unit.py": "class A(unittest.TestCase): pass\n",
    "test/live.py": "class A(unittest.TestCase): pass\n",
    "test/all.test": '<launch><test pkg="arm" type="node"/><test pkg="arm" type="live.py"/></launch>',
  });
  t.strictSame(spec.tests, [
    { kind: "gtest", executable: "alone" },
    { kind: "pyunit", file: "test/unit.py" },
    { kind: "rostest", file: "test/all.test" },
  ]);
  t.strictSame(spec.executables, [
    { name: "alone", sources: ["test/alone.cpp", "test/helper.cpp"], links: ["gtest_main", "gtest"], gtest: true },
    { name: "node", sources: ["test/node.cpp", "test/helper.cpp"], gtest: true },
  ]);
});

t.test("msg, srv, action and cfg are generated", async (t) => {
  const { ws } = await infer(t, {
    "msg/A.msg": "",
    "srv/B.srv": "---",
    "action/C.action": "---\n---",
    "cfg/D.cfg": "",
  });
  await ws.tsbuild(["generate", "arm"]);
  t.match(
    ws.read("arm/CMakeLists.txt"),
    /genaction\(\)[^]*rosbuild_init\(\)[^]*rosbuild_genmsg\(\)\nrosbuild_gensrv\(\)[^]*gencfg\(\)/,
  );
});

t.test("what is left out is named, with the reason", async (t) => {
  const { spec, stderr } = await infer(t, {
    "src/a.cpp": `#include "table.cpp"\n${main}`,
    "src/table.cpp": "",
    "src/kernel.cu": "",
    "vendor/CMakeLists.txt": "",
    "vendor/b.cpp": main,
    "test/data.py": "",
  });
  t.strictSame(spec, { version: 1, executables: [{ name: "a", sources: ["src/a.cpp"] }] });
  for (const file of ["src/table.cpp", "src/kernel.cu", "vendor", "test/data.py"])
    t.match(stderr, `arm/${file}: warning: left out: `);
});

t.test("an inferred package builds, and passes its tests", async (t) => {
  const { ws } = await infer(t, {
    "src/arm.c": "int twice(int);\nint main(void) { return twice(0); }\n",
    "src/twice.c": "int twice(int x) { return 2 * x; }\n",
    "test/twice_test.cpp":
      '#include <gtest/gtest.h>\nextern "C" int twice(int);\nTEST(A, B) { EXPECT_EQ(twice(2), 4); }\n',
  });
  ws.remove("arm/tsbuild.json");
  await ws.tsbuild(["generate", "arm"]);
  t.match(await ws.tsbuild(["test", "arm"]), { exitCode: 0 });
  t.match(await ws.exec([ws.at("arm/bin/arm")]), { exitCode: 0 });
  t.match(await ws.tsbuild(["generate", "--check", "arm"]), { exitCode: 0 }, "what a build leaves changes nothing");
});
