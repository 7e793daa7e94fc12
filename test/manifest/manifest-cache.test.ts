import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import t from "tap";
import { CacheFile } from "../../src/manifest/cache-file.js";
import { cachedManifest } from "../../src/manifest/manifest-cache.js";
import { manifest, rig } from "../support/rig.js";

const packages = {
  "arm/manifest.xml": manifest(["one"]),
  "one/manifest.xml": manifest(),
  "two/manifest.xml": manifest(),
};

/** Lets the file system's clock move on, since a file that has only just changed is not kept. */
const settle = () => setTimeout(30);

async function cachingRig(t, files = packages) {
  const ws = rig(t, files);
  ws.env.TSBUILD_CACHE_DIR = path.join(ws.home, "cache");
  const folder = path.join(ws.env.TSBUILD_CACHE_DIR, "manifests");
  const cacheFile = () => path.join(folder, fs.readdirSync(folder)[0]);
  await settle();
  return {
    ...ws,
    folder,
    cacheFile,
    openCache: () => new CacheFile(cacheFile(), fs.readFileSync(cacheFile(), "utf8").split("\n")[0]),
    depends: async (env = {}) => (await ws.tsbuild(["pack", "depends1", "arm"], { env })).all,
  };
}

/** Makes the cache say what the file does not, which shows where an answer comes from. */
function falsify(ws) {
  const cache = ws.openCache();
  const entry = cache.get(ws.at("arm/manifest.xml"));
  entry.manifest.dependencies[0].name = "two";
  cache.set(entry.manifest.file, entry);
  cache.save(() => true, 10);
}

t.test("the cache answers only for the tsbuild that wrote it, and only while it is whole", async (t) => {
  const ws = await cachingRig(t);
  t.equal(await ws.depends(), "one");
  falsify(ws);
  t.equal(await ws.depends(), "two");
  fs.writeFileSync(ws.cacheFile(), `older ${fs.readFileSync(ws.cacheFile(), "utf8")}`);
  t.equal(await ws.depends(), "one");
  const whole = fs.readFileSync(ws.cacheFile(), "utf8");
  fs.writeFileSync(ws.cacheFile(), whole.replace('"name":"one"', '"name":"two"'));
  t.equal(await ws.depends(), "one");
  t.ok(ws.openCache().get(ws.at("arm/manifest.xml")), "it is mended");
  fs.writeFileSync(ws.cacheFile(), whole.slice(0, -20));
  t.equal(await ws.depends(), "one");
});

t.test("an edit is seen though it keeps the size and the date", async (t) => {
  const ws = await cachingRig(t);
  const file = ws.at("arm/manifest.xml");
  fs.utimesSync(file, 1, 1);
  t.equal(await ws.depends(), "one");
  ws.write({ "arm/manifest.xml": manifest(["two"]) });
  fs.utimesSync(file, 1, 1);
  t.equal(await ws.depends(), "two");
});

t.test("a file is not kept within the tick of its last change", async (t) => {
  const ws = await cachingRig(t);
  const file = ws.at("arm/manifest.xml");
  let now = fs.statSync(file).ctimeMs + 1;
  t.capture(Date, "now", () => now);
  cachedManifest(file, ws.env);
  await settle();
  t.notOk(ws.exists(ws.folder));
  now += 3000;
  cachedManifest(file, ws.env);
  await settle();
  t.ok(ws.openCache().get(file));
});

t.test("conditions follow the environment", async (t) => {
  const ws = await cachingRig(t, {
    "one/manifest.xml": manifest(),
    "two/manifest.xml": manifest(),
    "arm/package.xml": `<package format="3"><name>arm</name>
      <depend condition="$ROBOT != big">one</depend><depend condition="$ROBOT == big">two</depend></package>`,
  });
  t.strictSame([await ws.depends(), await ws.depends({ ROBOT: "big" }), await ws.depends()], ["one", "two", "one"]);
});

t.test("a cache that cannot be written, or that several runs write at once, changes no answer", async (t) => {
  const ws = await cachingRig(t);
  t.equal(await ws.depends({ TSBUILD_CACHE_DIR: ws.at("arm/manifest.xml/cache") }), "one");
  t.strictSame(await Promise.all([ws.depends(), ws.depends(), ws.depends()]), ["one", "one", "one"]);
  t.equal(fs.readdirSync(ws.folder).length, 1);
  t.ok(ws.openCache().get(ws.at("arm/manifest.xml")));
});

t.test("manifests that are gone, and the oldest search paths, are dropped", async (t) => {
  const ws = await cachingRig(t);
  await ws.depends();
  const file = ws.cacheFile();
  for (let index = 0; index < 100; index++) {
    ws.write({ [`${ws.folder}/old${index}`]: "" });
    fs.utimesSync(`${ws.folder}/old${index}`, index, index);
  }
  t.match(fs.readFileSync(file, "utf8"), "one/manifest.xml");
  ws.remove("one");
  ws.write({ "arm/manifest.xml": manifest(["two"]) });
  await settle();
  await ws.depends();
  t.notMatch(fs.readFileSync(file, "utf8"), "one/manifest.xml");
  t.equal(fs.readdirSync(ws.folder).length, 64);
  t.strictSame([ws.exists(`${ws.folder}/old0`), ws.exists(`${ws.folder}/old99`)], [false, true]);
});
