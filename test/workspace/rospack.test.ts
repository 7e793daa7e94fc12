// The real rospack and rosstack run beside `tsbuild pack` and `tsbuild stack`.
import t from "tap";
import { randomWorkspace } from "../support/random-workspace.js";
import { manifest, rig } from "../support/rig.js";

const FLAG_QUERIES = ["cflags-only-I", "cflags-only-other", "libs-only-L", "libs-only-l", "libs-only-other"];

/** rospack prints these in the order of a hash table. */
const UNORDERED = /^pack (depends-on1?|plugins) /;

async function agree(t, ws, questions, options = {}) {
  const env = { ROS_PACKAGE_PATH: ws.root, ROS_CACHE_TIMEOUT: "0", ...options.env };
  for (const question of questions) {
    const [tool, ...args] = question.split(" ");
    const settings = { ...options, env, stripFinalNewline: false };
    const answers = await Promise.all([
      ws.tsbuild([tool, ...args], settings),
      ws.stock([`ros${tool}`, ...args], settings),
    ]);
    const [ours, theirs] = answers.map(({ stdout, exitCode }) => ({
      stdout: UNORDERED.test(question) ? stdout.split("\n").sort().join("\n") : stdout,
      succeeded: exitCode === 0,
    }));
    t.strictSame(ours, theirs, question);
  }
}

// TSBUILD_TEST_SEEDS=40 makes this a longer search.
for (let seed = 1; seed <= Number(process.env.TSBUILD_TEST_SEEDS ?? 3); seed++) {
  t.test(`random workspace ${seed} gets rospack's answers`, async (t) => {
    const ws = rig(t, randomWorkspace(seed));
    const env = { ROS_PACKAGE_PATH: `${ws.at("one")}:${ws.at("two")}`, EXTRA: "-DFROM_ENV" };
    const aboutLeg = ["find", "deps", "deps1", "deps-indent", "deps-manifests", "deps-msgsrv", "rosdep", "vcs"];
    await agree(
      t,
      ws,
      [
        ...["pack list", "pack list-duplicates", "pack depends-on base", "pack plugins --attrib=plugin arm"],
        ...["pack deps-why --target=arm leg", "pack export --lang=cpp --attrib=cflags knee"],
        ...aboutLeg.map((query) => `pack ${query} leg`),
        ...FLAG_QUERIES.map((query) => `pack ${query} leg${seed % 2 ? "" : " --deps-only"}`),
        ...["stack contents alpha", "stack contains-path cam"],
      ],
      { env },
    );
  });
}

t.test("installed roscpp gets rospack's answers", async (t) => {
  const ws = rig(t, { "node/manifest.xml": manifest(["roscpp", "tf"], '<cpp lflags="-L${prefix}/lib -lnode"/>') });
  await agree(t, ws, [
    ...["pack find roscpp", "pack deps roscpp", "pack deps node", "pack rosdep0 roscpp", "pack depends-on1 roscpp"],
    ...["pack libs-only-l roscpp", "pack libs-only-l --deps-only roscpp", "pack langs", "stack list"],
    ...FLAG_QUERIES.map((query) => `pack ${query} node`),
  ]);
});

t.test("aliases, abbreviations, the current folder and stacks work as in the stock tools", async (t) => {
  const ws = rig(t, {
    "low/stack.xml": "<stack/>",
    "low/a/manifest.xml": manifest([], '<a plugin="own"/><python path="${prefix}/src"/>'),
    "high/stack.xml": '<stack><depend stack="low"/></stack>',
    "high/b/manifest.xml": manifest(["a", "a"], '<a plugin="`echo one   two`"/>'),
    "high/c/manifest.xml": manifest(["a"], '<a plugin="c"/>'),
    "folder/package.xml": "<package><name>renamed</name><run_depend>a</run_depend></package>",
    "meta/package.xml": "<package><name>meta</name><export><metapackage/></export></package>",
  });
  const questions = [
    ...["pack find", "pack depends", "pack list-names", "pack rosdeps0", "pack vcs0", "pack deps1 renamed"],
    ...["pack export --la python --att=path -q", "pack plugins --attrib=plugin --top=b a", "pack find --package=a"],
    ...["stack find", "stack depends high", "stack deps-why --target=low", "stack depends-on low", "stack contains a"],
  ];
  await agree(t, ws, questions, { cwd: "high/b" });
});

t.test("what fails in the stock tools fails, with the same output", async (t) => {
  const ws = rig(t, {
    "sound/manifest.xml": manifest(),
    "lacking/manifest.xml": manifest(["sound", "absent"]),
    "selfish/manifest.xml": manifest(["selfish"]),
    "nameless/manifest.xml": "<package><depend/></package>",
    "broken/manifest.xml": "<package><export></package>",
    "ping/manifest.xml": manifest(["pong"]),
    "pong/manifest.xml": manifest(["ping"]),
    "failing/manifest.xml": manifest([], '<cpp lflags="`false`"/>'),
    "unbuilt/package.xml": "<package><name>unbuilt</name></package>",
  });
  await agree(t, ws, [
    ...["pack find absent", "pack deps lacking", "pack libs-only-l lacking", "pack deps-manifests absent"],
    ...["pack deps selfish", "pack deps nameless", "pack deps broken", "pack deps ping", "pack deps1 ping"],
    ...["pack libs-only-l failing", "pack libs-only-l unbuilt", "pack find", "pack list sound", "pack nonsense"],
    ...["pack find sound --deps-only", "pack export --lang=cpp sound", "pack -q -q list", "pack"],
    ...["stack contents absent", "stack contains sound", "stack langs"],
  ]);
});
