import { transform } from "esbuild";
import fs from "node:fs";
import t from "tap";
import { filesBelow } from "../support/packages.js";
import { cli, manifest, rig } from "../support/rig.js";

t.test("compiled code is cached, and a damaged or impossible cache does no harm", async (t) => {
  const ws = rig(t, { "p/manifest.xml": manifest(), "not-a-folder": "" });
  const folder = `${ws.home}/cache/code`;
  const find = async (cache) => {
    const { exitCode, all } = await ws.tsbuild(["pack", "find", "p"], { env: { TSBUILD_CACHE_DIR: cache } });
    t.strictSame({ exitCode, all }, { exitCode: 0, all: ws.at("p") });
  };
  const inodes = () => filesBelow(folder).map((file) => fs.statSync(`${folder}/${file}`).ino);

  await find(`${ws.home}/cache`);
  const first = inodes();
  t.ok(first.length > 0);
  await find(`${ws.home}/cache`);
  t.strictSame(inodes(), first, "V8 accepts it, so it is not written again");

  for (const file of filesBelow(folder).map((name) => `${folder}/${name}`)) {
    fs.writeFileSync(file, fs.readFileSync(file).fill(0xff, 64));
  }
  await find(`${ws.home}/cache`);
  t.notSame(inodes(), first);
  await find(ws.at("not-a-folder"));
});

t.test("a failure on too old a Node names the version", async (t) => {
  const ws = rig(t, {
    "p/manifest.xml": manifest(),
    "claim.cjs": 'Object.defineProperty(process.versions, "node", { value: process.env.VERSION });\n',
  });
  const find = async (VERSION, name) =>
    (await ws.exec([process.execPath, "-r", "./claim.cjs", cli, "pack", "find", name], { env: { VERSION } })).stderr;
  t.match(await find("20.6.0", "none"), "tsbuild needs Node 20.19 or later, and this is 20.6.0");
  t.equal(await find("20.6.0", "p"), "");
  for (const version of ["20.19.0", "22.1.0"]) t.notMatch(await find(version, "none"), "needs Node");
});

t.test("the start of the command is written for Node 10, which Ubuntu 20.04 has", async (t) => {
  const text = fs.readFileSync(cli, "utf8");
  const [old, newest] = await Promise.all(["node10", "esnext"].map((target) => transform(text, { target })));
  t.equal(old.code, newest.code);
  t.notMatch(text, 'require("node:');
});
