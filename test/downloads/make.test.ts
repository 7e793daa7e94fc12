import fs from "node:fs";
import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";
import { md5, serve } from "./server.js";

async function setUp(t) {
  const ws = rig(t, { "bags/run.bag": "recorded", "arm/manifest.xml": manifest() });
  await ws.exec(["tar", "czf", "bags.tgz", "bags"]);
  const archive = fs.readFileSync(ws.at("bags.tgz"));
  // The download cache is shared between tests, so the content has to be this test's own.
  const map = `the map of ${ws.root}`;
  const { url, requests } = await serve(t, { "/map": map, "/bags.tgz": archive, "/notes": "notes" });
  ws.write({
    "arm/CMakeLists.txt": cmakeLists(
      `rosbuild_download_data(${url}/map maps/lab.pgm ${md5(map)})`,
      `rosbuild_download_data(${url}/notes notes.txt)`,
      `rosbuild_download_test_data(${url}/bags.tgz test/bags.tgz)`,
      "rosbuild_untar_file(test/bags.tgz test/bags tests)",
    ),
  });
  const forgetMap = () => fs.rmSync(`${ws.env.TSBUILD_CACHE_DIR}/downloads/${md5(map)}`, { force: true });
  t.teardown(forgetMap);
  /** Keeps the size and the date, so that only the sum can tell. */
  const damageMap = () => {
    const { atime, mtime } = fs.statSync(ws.at("arm/maps/lab.pgm"));
    ws.write({ "arm/maps/lab.pgm": map.replace("the", "one") });
    fs.utimesSync(ws.at("arm/maps/lab.pgm"), atime, mtime);
  };
  return { ws, url, map, forgetMap, damageMap, asked: () => requests.map((request) => request.url) };
}

t.test("tsbuild make fetches data and checks it on every build; test data waits for the tests", async (t) => {
  const { ws, url, map, forgetMap, damageMap, asked } = await setUp(t);
  const make = (...flags) => ws.tsbuild(["make", "arm", ...flags]);
  t.match(await make("--offline"), { exitCode: 1, all: ws.at("arm/maps/lab.pgm") });
  t.equal((await make()).exitCode, 0);
  t.match((await make()).all, /1 up to date/);
  t.strictSame(asked(), ["/map", "/notes"]);

  damageMap();
  t.equal((await make("--offline")).exitCode, 0);
  t.equal(ws.read("arm/maps/lab.pgm"), map, "a damaged file comes back from the cache");

  damageMap();
  forgetMap();
  ws.write({ "copies/map": map });
  t.equal((await make("--mirror", `${url}=copies`)).exitCode, 0);
  t.equal(ws.read("arm/maps/lab.pgm"), map, "or from a mirror");

  t.equal((await make("--target", "tests")).exitCode, 0);
  t.equal(ws.read("arm/test/bags/run.bag"), "recorded");
  t.strictSame(asked(), ["/map", "/notes", "/bags.tgz"]);
  ws.remove("arm/test/bags");
  await make("--target", "tests");
  t.ok(ws.exists("arm/test/bags/run.bag"), "what was unpacked comes back");

  await ws.tsbuild(["clean", "arm"]);
  t.strictSame(fs.readdirSync(ws.at("arm")).sort(), [".tsbuild-backups", "CMakeLists.txt", "manifest.xml"]);
  t.equal(ws.read("arm/.tsbuild-backups/maps/lab.pgm.1"), map.replace("the", "one"), "damage may have been an edit");
});

t.test("plain cmake and make fetch, check and unpack too", async (t) => {
  const { ws, map, damageMap } = await setUp(t);
  const { stdout: settings } = await ws.tsbuild(["env"]);
  const shell = (script) => ws.exec(["sh", "-ec", `${settings}\nmkdir -p build; cd build; ${script}`], { cwd: "arm" });
  t.match(await shell("cmake ..; make"), { exitCode: 0 });
  t.notOk(ws.exists("arm/test"));
  damageMap();
  t.match(await shell("make; make tests"), { exitCode: 0 });
  t.equal(ws.read("arm/maps/lab.pgm"), map);
  t.equal(ws.read("arm/test/bags/run.bag"), "recorded");
});
