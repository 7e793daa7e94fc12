import fs from "node:fs";
import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";

/** Scripts of Python 2, each with what Python 2.7 prints for it. */
const SCRIPTS = {
  print: [
    `import sys\nprint "a", 1,\nprint "b"\nprint\nprint >>sys.stdout, "c"\nprint ("d")\nprint (1, 2)\nprint ("%d") % 3`,
    "a 1 b\n\nc\nd\n(1, 2)\n3",
  ],
  disguised_print: [`import sys\nprint >>sys.stdout, "x"\nprint ("%d") % 3`, "x\n3"],
  print_function: [`from __future__ import print_function\nprint(010, 2, sep="-")`, "8-2"],
  exceptions: [`try:\n  raise ValueError, "no"\nexcept (KeyError, StandardError), e:\n  print(e)`, "no"],
  operators: [`y = 010 + 2L\nexec "x = y"\nprint \`x\`, 1 <> 2, [n for n in 1, 2]`, "10 True [1, 2]"],
  parameters: [`def f(a, (b, c)):\n  return a + b * c\nprint f(1, (2, 3)), (lambda (a, b): b)((4, 5))`, "7 5"],
  strings: [`print len(ur"\\d"), "C:\\users\\Nina"`, "2 C:\\users\\Nina"],
  tabs: [`if True:\n        x = """\n\t"""\n\tprint(len(x))`, "2"],
  dicts: [
    `d = {1: 2, 3: 4}\nfor k in d.keys():\n  del d[k]; d[k + 10] = k\n` +
      `print(str([sorted(d.iteritems()), d.has_key(11), not d.has_key(1), {5: 6}.itervalues().next(), {7: 8}.items()]))`,
    "[[(11, 1), (13, 3)], True, True, 6, [(7, 8)]]",
  ],
  lists: [
    `seen = []\nmap(seen.append, xrange(2))\nprint seen, range(2) + [9], zip([1], [2]), filter(None, [0, 3])`,
    "[0, 1] [0, 1, 9] [(1, 2)] [3]",
  ],
  lists_alone: [`k = {2: 0, 1: 0}.keys()\nk.sort()\nprint(k + range(1))\nprint(len(map(abs, k)))`, "[1, 2, 0]\n2"],
  builtins: [
    `print isinstance("a", basestring), unicode(1), unichr(65), long("7"), reduce(max, [1, 3]), cmp(1, 2), apply(abs, [-4])`,
    "True 1 A 7 3 -1 4",
  ],
  hidden_builtins: [
    `def f(lat, long, range):\n  list = [long + n for n in xrange(range)]\n  return map(abs, list)\nprint f(0, 5, 2)`,
    "[5, 6]",
  ],
  nested_edits: [
    `class A:\n  def __div__(self, n): return range(n)\nprint A() / 2, reduce(max, [{1: 2}]).keys(), raw_input().upper()`,
    "[0, 1] [1] 1+1",
  ],
  input: [`input_ = raw_input()\nprint input_, input()`, "1+1 4"],
  files: [`f = file("made.py", "w")\nf.write("y = 4")\nf.close()\nexecfile("made.py")\nprint(y)`, "4"],
  csv: [
    `import csv\nwith open("t.csv", "wb") as f:\n  csv.writer(f).writerow([1, 2])\nprint(list(csv.reader(open('t.csv', 'rb'))))`,
    "[['1', '2']]",
  ],
  modules: [
    `import Queue, cPickle, os\nfrom StringIO import StringIO\ndef f():\n  queue = Queue.Queue()\n  queue.put(3)\n  return queue.get()\n` +
      `print(cPickle.loads(cPickle.dumps(f())) + int(StringIO("4").read()))`,
    "7",
  ],
  fallbacks: [
    `try:\n  from cStringIO import StringIO\nexcept ImportError:\n  from StringIO import StringIO\nprint(StringIO("s").read())`,
    "s",
  ],
  urllib: [`import urllib, urllib2\nprint urllib.quote("a b"), urllib2.Request("file:///x").get_method()`, "a%20b GET"],
  library: [
    `import string, sys, time, types, itertools, collections\n` +
      `print string.join(string.split(string.upper("a b")), "-"), string.atoi("3"), string.letters.count("a"), sys.maxint > 9\n` +
      `print time.clock() >= 0, type("") == types.StringType, type(1) == types.IntType, list(itertools.izip([1], [2]))\n` +
      `print isinstance({}, collections.Mapping)`,
    "A-B 3 1 True\nTrue True True [(1, 2)]\nTrue",
  ],
  translate: [`import string\nprint string.translate("a-b", string.maketrans("-", "_"))`, "a_b"],
  errno: [`try:\n  open("/no/such")\nexcept IOError, (number, text):\n  print number`, "2"],
  threads: [`import threading\nprint(threading.Thread().isAlive())`, "False"],
  sorting: [
    `x = [1, 3, 2]\nx.sort(lambda a, b: cmp(b, a))\nprint(x + sorted(x, cmp=lambda a, b: a - b))`,
    "[3, 2, 1, 1, 2, 3]",
  ],
  classes: [
    `class Meta(type):\n  tag = 5\nclass A(object):\n  __metaclass__ = Meta\n  n = 0\n  def __nonzero__(self): return False\n` +
      `  def __div__(self, other): return 6\n  def __iter__(self): return self\n  def next(self):\n    self.n += 1\n` +
      `    if self.n > 2: raise StopIteration\n    return self.n\nprint A.tag, bool(A()), A() / 2, list(A())`,
    "5 False 6 [1, 2]",
  ],
  yaml: [`import yaml\nprint(yaml.load("a: 1"))`, "{'a': 1}"],
  header: [`from roslib.msg import Header\nprint(Header(seq=3).seq)`, "3"],
};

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
    if ((await ws.exec(["python3", "-c", `import ${absent === "fissix" ? "lib2to3" : "fissix"}`])).exitCode !== 0)
      return t.pass("needs the other converter", { skip: true });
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
    "src/arm/own.py": "class Bag:\n    def has_key(self, k): return True\nBag().has_key(1)\n",
    "src/arm/tabbed.py": "if True:\n\tx = 1\nif True:\n    x = 2\n",
    "scripts/in_venv": "#!/opt/venv/bin/python\nprint(1)\n",
    "cfg/camera.cfg": "print this\n",
  };
  const ws = rig(t, bare("arm", { ...files, "old.py": "print 1\n" }));
  t.strictSame([...new Set((await runFix(ws)).edits.map(({ file }) => ws.at(file)))], [ws.at("arm/old.py")]);
  for (const [file, text] of Object.entries(files)) t.equal(ws.read(`arm/${file}`), text, file);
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
