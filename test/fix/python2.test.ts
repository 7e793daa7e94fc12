import fs from "node:fs";
import { fileURLToPath } from "node:url";
import t from "tap";
import { needs } from "../support/platform.js";
import { cmakeLists, manifest, rig } from "../support/rig.js";
import { SCRIPTS } from "./python2-scripts.js";

const bare = (name, files) => ({
  [`${name}/manifest.xml`]: manifest(),
  ...Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name}/${file}`, text])),
});

async function runFix(ws, options) {
  const { stdout, exitCode } = await ws.tsbuild(["fix", "--all", "--json"], options);
  return { ...JSON.parse(stdout), exitCode };
}

/** The variables under which Python cannot import these modules. */
function without(ws, ...modules) {
  for (const name of modules) ws.write({ [`${ws.home}/absent/${name}.py`]: "raise ImportError\n" });
  return { env: { PYTHONPATH: `${ws.home}/absent` } };
}

for (const absent of ["fissix", "lib2to3"]) {
  t.test(`converted scripts print what they did under Python 2, without ${absent}`, async (t) => {
    const ws = rig(t);
    const options = without(ws, absent);
    const other = absent === "fissix" ? "lib2to3" : "fissix";
    const isThere = (await ws.exec(["python3", "-c", `import ${other}`])).exitCode === 0;
    if (!isThere) return t.pass("the other converter", needs(isThere, `this Python has no ${other}`));
    // A package each for those that need their own methods, since a package's `next` makes every `.next()` doubtful.
    const fileOf = (name) => `${name === "classes" ? "hand" : "arm"}/scripts/try_${name}`;
    ws.write({ ...bare("arm", {}), ...bare("hand", {}) });
    for (const [name, [code]] of Object.entries(SCRIPTS))
      ws.write({ [fileOf(name)]: `#!/usr/bin/env python\n${code}\n` });

    t.equal((await runFix(ws, options)).exitCode, 0);
    for (const [name, [, printed]] of Object.entries(SCRIPTS)) {
      const { all } = await ws.exec([ws.at(fileOf(name))], { cwd: ws.home, input: "1+1\n2+2\n" });
      t.equal(all, printed, name);
    }
    t.strictSame((await runFix(ws, options)).edits, [], "a second run");
  });
}

t.test("imports of a module beside the file find it again", async (t) => {
  const ws = rig(
    t,
    bare("arm", {
      "src/arm/__init__.py": "from joints import COUNT\n",
      "src/arm/joints.py": "import os, limits\nimport parts.motor as motor\nCOUNT = limits.MOST + motor.POLES\n",
      "src/arm/limits.py": "import math\nMOST = int(math.sqrt(16))\n",
      "src/arm/parts/__init__.py": "",
      "src/arm/parts/motor.py": "import random\nfor POLES in xrange(random.SEED): pass\n",
      "src/arm/parts/random.py": "SEED = 3\n",
      "src/arm/node.py": '#!/usr/bin/env python\nimport limits\nif __name__ == "__main__":\n  print limits.MOST\n',
      "scripts/count": "#!/usr/bin/env python\nimport arm, arm.node\nprint(arm.COUNT)\n",
    }),
  );
  await runFix(ws);
  t.equal((await ws.tsbuild(["run", "arm", "count"])).all, "6");
  t.equal((await ws.tsbuild(["run", "arm", "node.py"])).all, "4", "a module that is also a node still starts");
});

t.test("Python 3, and code for both, is left alone beside Python 2", async (t) => {
  const files = {
    "src/arm/__init__.py": "",
    "src/arm/json.py": "import json\n",
    "src/arm/plain.py":
      'import json\nprint("a", "b")\nprint()\nx = input()\nk = {}.keys() & zip([], [])\nr = range(3)[1]\nlong = 1\nprint(long)\n',
    "src/arm/new.py": 'def f(frame):\n    return f"{1 / 2}", frame.iteritems(), frame.keys()[0], "\\u00e9"\n',
    "src/arm/both.py":
      "import sys\ndef text(x):\n    if sys.version_info[0] > 2: return str(x)\n    return unicode(x)\n",
    "src/arm/tries.py":
      "try:\n    import Queue as queue\nexcept ImportError:\n    import queue\ntry:\n    read = raw_input\nexcept NameError:\n    read = input\n",
    "src/arm/store.py":
      'import pickle\ndef save(x, raw):\n    if raw: f = open("x", "wb")\n    else: f = open("x", "w")\n    pickle.dump(x, f) if raw else f.write(x)\n',
    "src/arm/keyed.py": "def f(table, n):\n    return table[n / 2], range(int(n / 2))\n",
    "src/arm/own.py": "class Bag:\n    def has_key(self, k): return True\nBag().has_key(1)\n",
    "src/arm/tabbed.py": "if True:\n\tx = 1\nif True:\n    x = 2\n",
    "scripts/in_venv": "#!/opt/venv/bin/python\nprint(1)\n",
    "cfg/camera.cfg": "print this\n",
  };
  const ws = rig(t, bare("arm", { ...files, "old.py": "print 1\n" }));
  t.strictSame([...new Set((await runFix(ws)).edits.map(({ file }) => ws.at(file)))], [ws.at("arm/old.py")]);
  for (const [file, text] of Object.entries(files)) t.equal(ws.read(`arm/${file}`), text, file);
});

t.test("beside Python 2, a module that could be either still hands on lists", async (t) => {
  const ws = rig(
    t,
    bare("arm", {
      "joints.py":
        "def names(table):\n    return table.keys()\ndef twice(xs):\n    ys = map(abs, xs)\n    return sum(ys) + sum(ys)\n",
      main: '#!/usr/bin/env python\nimport joints\nprint joints.names({"a": 1}), joints.twice([-2])\n',
      half: "#!/usr/bin/env python\ndef half(n):\n    return n / 2\n",
    }),
  );
  t.match((await runFix(ws)).reviews, [{ file: /half$/, line: 3 }], "and its doubts are listed");
  t.equal((await ws.tsbuild(["run", "arm", "main"])).all, "['a'] 4");
});

t.test("a .cfg file is converted before it is run", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": manifest(["dynamic_reconfigure"]),
    "arm/CMakeLists.txt": cmakeLists(
      "rosbuild_find_ros_package(dynamic_reconfigure)",
      "include(${dynamic_reconfigure_PACKAGE_PATH}/cmake/cfgbuild.cmake)",
      "gencfg()",
    ),
    "arm/cfg/Arm.cfg": `#!/usr/bin/env python
import roslib; roslib.load_manifest("arm")
from dynamic_reconfigure.parameter_generator import *
gen = ParameterGenerator()
for n in xrange(2): gen.add("joint" + \`n\`, int_t, 0, "", 010 + n)
exit(gen.generate("arm", "arm", "Arm"))
`,
    "arm/show": "#!/usr/bin/env python\nfrom arm.cfg import ArmConfig\nprint ArmConfig.defaults['joint1']\n",
  });
  t.equal((await runFix(ws)).exitCode, 0);
  t.match((await ws.tsbuild(["run", "arm", "show"])).stdout, /^9$/m);
});

t.test("files run after conversion, however they were saved", async (t) => {
  const body = ["import sys", "if 1:", "\tx = reduce(max, [1, 2])", "        print x,", "\tprint len(u'é')"];
  const lines = (...first) => [...first, ...body];
  const saved = {
    "bom.py": `\ufeff${lines().join("\r\n")}\r\n`,
    bom_and_shebang: `\ufeff${lines("#!/usr/bin/env python").join("\n")}\n`,
    "mixed_ends.py": `# coding=utf8\r\n${lines().join("\n")}\r\n`,
    "old_mac.py": lines("# coding: utf-8").join("\r"),
    "form_feed.py": `${lines("# -*- coding: utf-8 -*-", "\f").join("\n")}\n\t`,
    "windows.py": Buffer.from(lines("# vim: fileencoding=cp1252", "# \x80").join("\r\n"), "latin1"),
    "continued.py": `${lines("# coding: utf-8", "y = 1L + \\", "\t2").join("\r\n")}\r\n`,
  };
  const ws = rig(t, bare("arm", saved));
  t.strictSame((await runFix(ws)).reviews, []);
  for (const name of Object.keys(saved)) t.equal((await ws.exec(["python3", ws.at(`arm/${name}`)])).all, "2 1", name);
  t.match(ws.read("arm/bom.py"), /^\ufeff([^\n]*\r\n)+$/, "the BOM and CRLF stay");
  t.strictSame((await runFix(ws)).edits, [], "a second run");
});

t.test("bytes, line ends and mode are kept", async (t) => {
  const saved = (shebang, line) => Buffer.from(`${shebang}\r\n# coding: latin-1\r\n${line} # \xe9`, "latin1");
  const ws = rig(t, bare("arm", { node: saved("#! /usr/bin/python2.6 -u", 'print ord(u"\xe9"), xrange(3)[2]') }));
  fs.chmodSync(ws.at("arm/node"), 0o750);
  await runFix(ws);
  const expected = saved("#! /usr/bin/python3 -u", 'print(ord(u"\xe9"), range(3)[2])');
  t.strictSame(fs.readFileSync(ws.at("arm/node")), expected);
  t.equal(fs.statSync(ws.at("arm/node")).mode & 0o777, 0o750);
  t.equal((await ws.tsbuild(["run", "arm", "node"])).all, "233 2");
});

t.test("what a converter cannot know is listed by line, and not guessed", async (t) => {
  const lines = [
    "import serial, struct, subprocess",
    "RATE = 10.0",
    "def f(ticks, n):",
    "    print reduce(max, [1 / RATE, float(n) / 2])",
    "    half = ticks / 2 # division",
    "    port = serial.Serial()",
    "    port.write('go') # bytes",
    "    packet = 'A' + struct.pack('B', n) # bytes",
    "    subprocess.check_output(['true']) # bytes",
    "    try: pass",
    "    except IOError, e: return e.message # message",
    "class A:",
    "    def __cmp__(self, other): return 0 # cmp",
  ];
  const broken = "print 'a'\nasync = 1\n";
  const ws = rig(t, bare("arm", { "driver.py": `${lines.join("\n")}\n`, "broken.py": broken }));
  const { reviews } = await runFix(ws);
  const listed = (file) => reviews.filter((each) => ws.at(each.file) === ws.at(file));
  const topics = { division: /rounded down/, bytes: /bytes/, message: /\.message/, cmp: /__cmp__/ };
  const marked = ws
    .read("arm/driver.py")
    .split("\n")
    .flatMap((text, index) => (text.includes("#") ? { line: index + 1, reason: topics[text.split("# ")[1]] } : []));
  t.match(listed("arm/driver.py"), marked);
  t.equal(listed("arm/driver.py").length, 6);
  t.match(ws.read("arm/driver.py"), "ticks / 2");
  t.match(listed("arm/broken.py"), [{ line: 2, reason: /left as it was/ }]);
  t.equal(ws.read("arm/broken.py"), broken);
});

t.test("with no converter, only Python 2 is an error, which says what to install", async (t) => {
  const ws = rig(t, bare("arm", { "new.py": "print(1)\n" }));
  const options = without(ws, "fissix", "lib2to3");
  t.equal((await runFix(ws, options)).exitCode, 0);
  ws.write({ "arm/old.py": "print 1\n" });
  t.match(await ws.tsbuild(["fix", "--all"], options), { exitCode: 1, all: /old\.py.*\n.*install python3-fissix/ });
  t.equal(ws.read("arm/old.py"), "print 1\n");
});

t.test("unittest's old names are replaced only for a Python that has dropped them", async (t) => {
  const text =
    "import unittest\nclass T(unittest.TestCase):\n  def test(self): self.assertEquals(1, 1); self.assert_(1)\nunittest.main()\n";
  const ws = rig(t);
  ws.write({ request: JSON.stringify({ folder: ws.at("."), pythonPath: [], files: [{ file: ws.at("t.py"), text }] }) });
  const script = fileURLToPath(new URL("../../cmake/python/two_to_three/convert.py", import.meta.url));
  const convertedFor = async (version) =>
    JSON.parse((await ws.exec(["python3", "-B", script, ws.at("request"), version])).stdout)[0].text;
  t.equal(await convertedFor("3.11"), text);
  ws.write({ "t.py": await convertedFor("3.12") });
  t.match(await ws.exec(["python3", "-W", "error", ws.at("t.py")]), { exitCode: 0, all: /Ran 1 test/ });
});

t.test("a test or a node that fails for being Python 2 points to fix, and then passes", async (t) => {
  const suite = (body) =>
    `import unittest\nclass T(unittest.TestCase):\n    def test_it(self):\n        ${body}\nunittest.main()\n`;
  const ws = rig(t, {
    ...bare("arm", {
      "test/syntax.py": suite("self.assertEqual(010, 8)"),
      "test/names.py": suite("self.assertItemsEqual(xrange(2), [1, 0])"),
      "test/wrong.py": suite("self.assertEqual(no_such_name, 1)"),
    }),
    "arm/CMakeLists.txt": cmakeLists(...["syntax", "names", "wrong"].map((n) => `rosbuild_add_pyunit(test/${n}.py)`)),
  });
  const fates = async () =>
    JSON.parse((await ws.tsbuild(["test", "arm", "--json"])).stdout).tests.map(({ status, failures }) =>
      JSON.stringify(failures).includes("tsbuild fix") ? "points to fix" : status,
    );
  t.strictSame(await fates(), ["points to fix", "points to fix", "failed"]);
  t.match((await ws.tsbuild(["doctor", "arm"])).all, /names\.py:4: .*xrange\n.*tsbuild fix arm/);
  await runFix(ws);
  t.strictSame(await fates(), ["passed", "passed", "failed"]);
});
