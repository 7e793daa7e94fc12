import t from "tap";
import { manifest, rig } from "../support/rig.js";

const files = {
  "app/manifest.xml": manifest(["arm", "end"]),
  "arm/manifest.xml": manifest(["end"]),
  "end/manifest.xml": manifest(["roscpp"]),
  "other/manifest.xml": manifest(),
};

t.test("the text is a tree that shows each package's dependencies once", async (t) => {
  const { stdout } = await rig(t, files).tsbuild(["graph"], { cwd: "app" });
  t.equal(stdout, ["app", "├── arm", "│   └── end", "│       └── roscpp (installed)", "└── end (*)"].join("\n"));
});

t.test("DOT, Mermaid and JSON hold the same edges", async (t) => {
  const ws = rig(t, files);
  const graph = async (...args) => (await ws.tsbuild(["graph", "arm", ...args])).stdout;
  t.strictSame((await graph("--format", "dot")).match(/".*->.*"/g), ['"end" -> "roscpp"', '"arm" -> "end"']);
  const mermaid = await graph("--format", "mermaid");
  t.strictSame(mermaid.match(/\S+ --> \S+/g), ["_1 --> roscpp", "arm --> _1"]);
  t.match(mermaid, '_1["end"]', "a keyword of Mermaid's is only a label");
  t.strictSame(JSON.parse(await graph("--json")).at(-1), { name: "arm", origin: "source", dependencies: ["end"] });
  t.match(await graph("--installed"), "rosconsole (installed)");
  t.match(await graph("--above"), /^app\n/);
});

t.test("a name stays text", async (t) => {
  const ws = rig(t, { 'a"] <b>/manifest.xml': manifest() });
  t.match((await ws.tsbuild(["graph", "--format", "dot"])).stdout, '"a\\"] <b>";');
  t.match((await ws.tsbuild(["graph", "--format", "mermaid"])).stdout, '_0["a#34;#93; #60;b#62;"]');
});

t.test("a graph with a cycle and a missing package is drawn, and then the command fails", async (t) => {
  const ws = rig(t, { "a/manifest.xml": manifest(["b"]), "b/manifest.xml": manifest(["a", "absent"]) });
  const { stdout, stderr, exitCode } = await ws.tsbuild(["graph"]);
  t.equal(stdout, ["a", "└── b", "    ├── a (*)", "    └── absent (missing)"].join("\n"));
  t.match(stderr, "a -> b -> a");
  t.equal(exitCode, 2);
});
