import { setTimeout } from "node:timers/promises";
import t from "tap";
import { manifest, rig } from "../support/rig.js";

const bytesOf = (text) => Buffer.from(text, "latin1");
const GBK = `<?xml version="1.0" encoding="GBK"?>`;

t.test("a launch file and a robot description are read in the encodings that they declare", async (t) => {
  const ws = rig(t, {
    "a.launch": bytesOf(`${GBK}<launch><param name="a" value="\xd7\xf3"/><param name="b" textfile="b.urdf"/></launch>`),
    "b.urdf": bytesOf(`${GBK}<robot name="\xc2\xd6"/>`),
  });
  const { stdout, stderr } = await ws.tsbuild(["rostest", "--dump-params", "a.launch"]);
  t.match(stdout, /^\/a: "左"\n\/b: .*轮/);
  t.equal(stderr, "");
});

t.test("a guessed encoding gets a warning only where it reaches a value", async (t) => {
  const ws = rig(t, {
    "a.launch": `<launch>
      <include file="used.launch"/><include file="unused.launch"/><include file="inline.launch"/>
      <rosparam file="used.yaml"/><rosparam file="unused.yaml"/><param name="text" textfile="used.txt"/>
    </launch>`,
    "used.launch": bytesOf(`<launch>\n<param name="a" value="\x80"/><param name="b" value="\xe9"/></launch>`),
    "unused.launch": bytesOf(
      `<launch><!-- \xe9 --><arg name="a" doc="\xe9"/><rosparam>c: 1 # \xe9</rosparam></launch>`,
    ),
    "inline.launch": bytesOf(`<launch><rosparam>d: \xe9</rosparam></launch>`),
    "used.yaml": bytesOf("e: ['#\xe9']"),
    "unused.yaml": bytesOf("f: 1 # \xe9"),
    "used.txt": bytesOf("\xe9"),
  });
  const { exitCode, stdout, stderr } = await ws.tsbuild(["rostest", "--dump-params", "a.launch"]);
  t.match({ exitCode, stdout }, { exitCode: 0, stdout: '/a: "€"\n/b: "é"' });
  t.strictSame(stderr.match(/^.*(?=: warning: the file is not UTF-8)/gm), [
    "used.launch:2",
    "inline.launch:1",
    "used.yaml",
    "used.txt",
  ]);
});

t.test("YAML that a wrong guess makes invalid is refused with that cause", async (t) => {
  const ws = rig(t, { "a.launch": `<launch><rosparam file="a.yaml"/></launch>`, "a.yaml": bytesOf(`a: "\x95\x5c"`) });
  t.match(await ws.tsbuild(["rostest", "--dump-params", "a.launch"]), { exitCode: 2, stderr: /a.yaml: .*not UTF-8/ });
});

t.test("a manifest warns of the answers that rest on a guess, also from the cache", async (t) => {
  const exporting = manifest([], `<cpp cflags="-DSIDE=\xd7\xf3"/>`);
  const ws = rig(t, { "told/manifest.xml": bytesOf(GBK + exporting), "untold/manifest.xml": bytesOf(exporting) });
  // A file that has only just changed is not cached.
  await setTimeout(30);
  const flags = (name) => ws.tsbuild(["pack", "export", "--lang=cpp", "--attrib=cflags", name]);
  for (const round of ["parsed", "cached"]) {
    t.match(await flags("told"), { stdout: "-DSIDE=左", stderr: /^$/ }, round);
    t.match(await flags("untold"), { stdout: "-DSIDE=×ó", stderr: /^untold\/manifest.xml: warning: .*UTF-8/ }, round);
  }
  t.equal((await ws.tsbuild(["pack", "depends", "untold"])).stderr, "");
});
