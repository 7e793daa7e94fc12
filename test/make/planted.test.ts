// Plants and edits files wherever tsbuild writes, runs its commands in random order with kills, and looks for each byte.
import fc from "fast-check";
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { md5, serve } from "../downloads/server.js";
import { filesBelow, MAIN, noRos, pkg } from "../support/packages.js";
import { isAnyProcessIn, until } from "../support/processes.js";
import { rig } from "../support/rig.js";

const SEED = Number(process.env.SEED ?? 11);
const HERE = "WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}";

const COMMANDS = {
  make: ["make", "p"],
  fresh: ["make", "p", "--pre-clean"],
  clean: ["clean", "p"],
  test: ["test", "p", "--results-dir", "../results"],
  refresh: ["generate", "--format", "rosbuild"],
  copy: ["generate", "--format", "catkin", "--out", "../../copy"],
};
/** Whether a path is in one of the folders that are tsbuild's alone. */
const isOurFolder = (file) => /(^|\/)(\.tsbuild~|build\/tsbuild|\.tsbuild-results)\//.test(file);

async function setUp(t) {
  const ws = rig(t, { "bags/a.bag": "a", "bags/deep/b.bag": "b" });
  await ws.exec(["tar", "czf", `${ws.home}/bags.tgz`, "bags"]);
  ws.remove("bags");
  const [archive, map] = [fs.readFileSync(`${ws.home}/bags.tgz`), `the map of ${ws.root}`];
  const { url } = await serve(t, { "/map": map, "/bags.tgz": archive });
  t.teardown(() => {
    for (const each of [map, archive]) fs.rmSync(`${ws.env.TSBUILD_CACHE_DIR}/downloads/${md5(each)}`, { force: true });
  });
  ws.write(
    pkg("src/p", {
      cmake: [
        "set(EXECUTABLE_OUTPUT_PATH ${PROJECT_SOURCE_DIR}/bin)",
        "rosbuild_genmsg()",
        "rosbuild_gensrv()",
        `rosbuild_download_data(${url}/map data/map.pgm ${md5(map)})`,
        `rosbuild_download_test_data(${url}/bags.tgz test/bags.tgz ${md5(archive)})`,
        "rosbuild_untar_file(test/bags.tgz test/bags tests)",
        `add_custom_command(OUTPUT \${PROJECT_SOURCE_DIR}/table.c COMMAND cp table.in table.c ${HERE})`,
        "rosbuild_add_library(table table.c)",
        "rosbuild_add_executable(tool tool.c)",
        "rosbuild_add_pyunit(test/test_it.py)",
      ],
      files: {
        "msg/Pose.msg": "float64 x\n",
        "srv/Ask.srv": "---\nbool yes\n",
        "table.in": "int table;\n",
        "tool.c": MAIN,
        "test/test_it.py": "import unittest\nclass It(unittest.TestCase):\n    def test_it(self): pass\n",
      },
    }),
  );
  const options = {
    cwd: "src/p",
    env: { ...noRos, ROS_PACKAGE_PATH: ws.at("src"), ROS_TEST_RESULTS_DIR: ws.at("ros") },
  };
  return { ws, start: (args) => ws.tsbuild(args, options) };
}

t.test(`no planted byte is lost, with the seed ${SEED}`, async (t) => {
  const { ws, start } = await setUp(t);
  const states = () => new Map(filesBelow(ws.root).map((file) => [file, fs.lstatSync(ws.at(file)).ctimeMs]));

  // The places are those that one run of each command is seen to write.
  const before = states();
  const durations = {};
  for (const name of ["clean", "make", "fresh", "test", "refresh", "copy"]) {
    const { exitCode, all, durationMs } = await start(COMMANDS[name]);
    t.equal(exitCode, 0, name, { all });
    durations[name] = durationMs;
  }
  const places = [...states()].flatMap(([file, time]) => (before.get(file) === time || isOurFolder(file) ? [] : file));
  for (const part of [
    "bin/tool",
    "lib/",
    "table.c",
    "msg_gen/",
    "src/p/msg/",
    "map.pgm",
    "b.bag",
    "results/",
    "copy/",
  ]) {
    t.ok(
      places.some((file) => file.includes(part)),
      `the places include ${part}`,
    );
  }

  const planted = new Map();
  const plant = (place, replaces) => {
    const file = ws.at(place);
    const token = `planted-${planted.size}-here`;
    const old = fs.lstatSync(file, { throwIfNoEntry: false });
    const isPlanted = old?.isFile() && fs.readFileSync(file).includes("planted-");
    if (old?.isSymbolicLink() || (replaces && !isPlanted && !before.has(place))) fs.rmSync(file, { force: true });
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.appendFileSync(file, place.endsWith(".xml") ? `\n<!-- ${token} -->\n` : `\n# ${token}\n`);
    planted.set(token, place);
  };
  const step = fc.record({
    plants: fc.array(fc.tuple(fc.constantFrom(...places), fc.boolean()), { minLength: 4, maxLength: 12 }),
    name: fc.constantFrom(...Object.keys(COMMANDS)),
    signal: fc.constantFrom("SIGKILL", "SIGKILL", "SIGINT", undefined, undefined),
    share: fc.integer({ min: 10, max: 90 }),
  });
  const everywhere = (name, replaces) => ({ plants: places.map((place) => [place, replaces]), name });
  const steps = [
    ...fc.sample(step, { seed: SEED, numRuns: 30, unbiased: true }),
    ...["clean", "test", "copy"].map((name, index) => everywhere(name, index === 1)),
  ];

  let kills = 0;
  for (const { plants, name, signal, share } of steps) {
    for (const [place, replaces] of plants) plant(place, replaces);
    const command = start(COMMANDS[name]);
    const timer = signal && setTimeout(() => command.kill(signal), (durations[name] * share) / 100);
    const ended = await command;
    clearTimeout(timer);
    // A file that is planted while a linker is still dying would be an edit made during a build.
    await until(() => !isAnyProcessIn(ws.root));
    if (ended.signal !== undefined || ended.exitCode === 130) kills++;
    t.notMatch(ended.all, /^\s+at .*\.js:\d+/m, `${name} ends without a stack trace`);
  }
  t.ok(kills >= 2, `${kills} commands were cut short`);

  const kept = filesBelow(ws.root).filter((file) => !isOurFolder(file) && fs.lstatSync(ws.at(file)).isFile());
  const text = kept.map((file) => ws.read(file)).join();
  t.strictSame(
    [...planted].filter(([token]) => !text.includes(token)),
    [],
    `all ${planted.size} are found`,
  );
  const { exitCode, all } = await start(COMMANDS.test);
  t.equal(exitCode, 0, "and the package still builds and passes", { all });
});
