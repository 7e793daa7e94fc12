import t from "tap";
import { pyunitPackage, unittestFile } from "../support/results.js";
import { manifest, rig } from "../support/rig.js";

const passing = unittestFile("pass");
const failing = unittestFile("self.assertEqual(1, 2)");
const main = (...lines) => `if __name__ == "__main__":\n${lines.map((line) => `    ${line}\n`).join("")}`;
const viaRosunit = main(
  "import roslib; roslib.load_manifest('arm')",
  "import rosunit",
  "rosunit.unitrun('arm', 'x', Case)",
);
const ownRunner = main("unittest.TextTestRunner().run(unittest.defaultTestLoader.loadTestsFromTestCase(Case))");

const everyOutcome = `import unittest
class Case(unittest.TestCase):
    def test_error(self): raise KeyError("k")
    @unittest.skip("later")
    def test_skip(self): pass
    @unittest.expectedFailure
    def test_expected(self): self.fail()
    @unittest.expectedFailure
    def test_unexpected(self): pass
    def test_sub(self):
        for i in range(3):
            with self.subTest(i=i): self.assertEqual(i, 0)
class Broken(unittest.TestCase):
    @classmethod
    def setUpClass(cls): raise OSError("no device")
    def test_never(self): pass
`;

const pass = { status: "passed", counts: { tests: 1 } };
const failure = { status: "failed", counts: { tests: 1, failures: 1 }, failures: [{ name: "test_it", line: 4 }] };
const styles = {
  "no_main.py": [passing, pass],
  "no_main_fails.py": [failing, failure],
  "main.py": [passing + main("unittest.main()"), pass],
  "main_fails.py": [failing + main("unittest.main()"), failure],
  "own_runner_fails.py": [failing + ownRunner, failure],
  "with_rosunit.py": [passing + viaRosunit, pass],
  "with_rosunit_fails.py": [failing + viaRosunit, failure],
  "with_rostest.py": [passing + main("import rostest", "rostest.unitrun('arm', 'x', Case)"), pass],
  "every_outcome.py": [everyOutcome, { counts: { tests: 7, errors: 2, failures: 3, skipped: 1 } }],
  "with_rosunit_crashes.py": [
    unittestFile("print('last words'); os.abort()") + viaRosunit,
    { status: "failed", failures: [{ details: /SIGABRT[^]*last words/ }] },
  ],
  "syntax.py": ["print 'old'\n", { status: "failed", failures: [{ details: /SyntaxError/ }] }],
  "quits.py": [unittestFile("os._exit(0)"), { status: "failed", failures: [{ message: /wrote no results/ }] }],
  "nothing.py": ["x = 1\n", { status: "failed", failures: [{ message: /wrote no results/ }] }],
};

/** Debian's Python without its site packages, which is what a machine with no ROS has. */
const barePython = { "bare/python3": '#!/bin/sh\nexec /usr/bin/python3 -S "$@"\n' };

async function outcomes(ws, args, options) {
  const { stdout } = await ws.tsbuild(["test", "--json", ...args], options);
  return Object.fromEntries(JSON.parse(stdout).tests.map((test) => [test.name, test]));
}

t.test("each style of test file is judged alike with ROS and without", async (t) => {
  const scripts = Object.fromEntries(Object.entries(styles).map(([name, [text]]) => [name, text]));
  const ws = rig(t, { ...pyunitPackage("arm", scripts), ...barePython });
  for (const python of ["/usr/bin/python3", ws.at("bare/python3")]) {
    const found = await outcomes(ws, ["--python", python]);
    for (const [name, [, expected]] of Object.entries(styles)) t.match(found[name], expected, `${name} on ${python}`);
  }
});

t.test("a test runs in its package's folder, and imports from it and its dependencies", async (t) => {
  const script = unittestFile(
    "import own, sibling, maths, exported",
    "self.assertTrue(os.path.isfile('manifest.xml'))",
  );
  const ws = rig(t, {
    ...pyunitPackage("my robot/bras é/arm", { "test/imports.py": script }, { depends: ["middle"] }),
    "my robot/bras é/arm/src/own.py": "",
    "my robot/bras é/arm/test/sibling.py": "",
    "middle/manifest.xml": manifest(["base"], '<python path="${prefix}/py"/>'),
    "middle/py/exported.py": "",
    "base/manifest.xml": manifest(),
    "base/lib/maths.py": "",
  });
  t.match(await outcomes(ws, ["arm"]), { "test/imports.py": pass });
});

t.test("roslib.load_manifest does not fail on a dependency that only tsbuild can resolve", async (t) => {
  const ws = rig(t, pyunitPackage("arm", { "old.py": passing + viaRosunit }, { depends: ["retired"] }));
  t.match(await outcomes(ws, ["--ignore", "retired"]), { "old.py": pass });
});

t.test("the Python that can import the dependencies is chosen, unless --python names another", async (t) => {
  const script = unittestFile("__import__('rospy')");
  const ws = rig(t, { ...pyunitPackage("arm", { "node.py": script }, { depends: ["rospy"] }), ...barePython });
  const env = { PATH: `${ws.at("bare")}:${ws.env.PATH}` };
  t.match(await outcomes(ws, [], { env }), { "node.py": pass });
  t.match(await outcomes(ws, ["--python", "python3"], { env }), {
    "node.py": { failures: [{ message: /No module named 'rospy'/ }] },
  });
  t.match(await ws.tsbuild(["test", "--python", "python9"]), { exitCode: 2, stderr: /no Python at "python9"/ });
});
