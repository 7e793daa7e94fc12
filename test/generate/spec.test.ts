import t from "tap";
import { readSpec } from "../../src/generate/read-spec.js";
import { manifest, rig } from "../support/rig.js";
import { catkinMake, cmakeInstall, generateAll, succeeds } from "./stock-tools.js";

const main = "int main(void) { return 0; }\n";

function read(t, spec, files = {}) {
  const text =
    typeof spec === "string" || Buffer.isBuffer(spec) ? spec : JSON.stringify({ version: 1, ...spec }, undefined, 2);
  return readSpec({ name: "arm", dir: rig(t, { "tsbuild.json": text, "a.c": main, ...files }).root });
}

t.test("globs are expanded in order, and ! excludes", async (t) => {
  const files = { "src/b.c": "", "src/a.c": "", "src/old/c.c": "", "src/[x].c": "", "t/1.py": "", "t/2.py": "" };
  const model = await read(
    t,
    {
      libraries: [{ name: "l", sources: ["src/[x].c", "src/**/*.c", "!src/old/*"] }],
      tests: [{ kind: "pyunit", file: "t/*.py" }],
    },
    files,
  );
  t.strictSame(model.libraries[0].sources, ["src/[x].c", "src/a.c", "src/b.c"]);
  t.match(model.tests, [{ file: "t/1.py", timeout: 60 }, { file: "t/2.py" }]);
});

t.test("an error names the key and its line", async (t) => {
  const exe = { name: "a", sources: ["a.c"] };
  for (const [spec, message] of [
    [
      { executables: [{ ...exe, linkz: [] }] },
      /:9: error: executables\[0\].linkz is not a known key\n.*did you mean "links"/,
    ],
    [{ executables: [{ name: "a" }] }, /:4: error: executables\[0\].sources is missing: give an array/],
    [
      { executables: [{ ...exe, sources: ["a.c", "b*.c"] }] },
      /:8: error: executables\[0\].sources\[1\] is "b\*.c", which matches no/,
    ],
    [{ executables: [exe, exe] }, /executables\[1\].name is "a", as executables\[0\].name is/],
    [{ executables: [{ ...exe, name: "../a" }] }, /executables\[0\].name leads out of the package/],
    [{ libraries: [{ ...exe, type: "dll" }] }, /libraries\[0\].type must be one of shared, static/],
    [{ tests: [{ kind: "junit" }] }, /tests\[0\].kind must be one of gtest, pyunit/],
    [
      { executables: [exe], tests: [{ kind: "gtest", executable: "b" }] },
      /tests\[0\].executable is "b", which is no executable/,
    ],
    [{ messages: ["a.c"] }, /messages names a.c, which is no .msg file/],
    [{ version: 2 }, /:2: error: version must be 1\n.*newer tsbuild/],
    ["{}", /version must be 1/],
    ["[]", /the file must be an object/],
    ['{"version": 1,\n"tests": [],\n"tests": []}', /:3: error: tests is given twice/],
    ['{"version": 1,\n}', /:2: error: this is not valid JSON/],
    ["[".repeat(100_000) + "]".repeat(100_000), /nested over the limit of 32/],
  ]) {
    await t.rejects(read(t, spec), { message });
  }
});

t.test("the file may be saved with a BOM, as UTF-16 or as Latin-1", async (t) => {
  const text = '{"version": 1,\r\n"executables": [{"name": "é", "sources": ["a.c"]}]}';
  for (const bytes of [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ]) {
    t.equal((await read(t, bytes)).executables[0].name, "é");
  }
});

t.test("tsbuild builds and tests a described package, and puts no CMakeLists in it", async (t) => {
  const ws = rig(t);
  ws.addExample("described");
  await succeeds(t, ws.tsbuild(["test", "described"]), "its test passes");
  t.match((await ws.exec([ws.at("described/bin/drive_square")])).stdout, "Little Rover is at 0, 0");
  t.notOk(ws.exists("described/CMakeLists.txt"));
});

const awkward = "a b \"c\" 'd' ${HOME} $<1:e> @CMAKE_VERSION@ ; \\ (f) é";
const awkwardPackage = {
  "odd/manifest.xml": manifest(),
  "odd/src/it's ${a} $b.c":
    '#include <stdio.h>\n#include "part.h"\nint main(void) { puts(TEXT); puts(FLAG); return part(); }\n',
  "odd/my headers/part.h": "int part(void);\n",
  'odd/src/pa;rt "1".c': "int part(void) { return 0; }\n",
  "odd/tsbuild.json": JSON.stringify({
    version: 1,
    libraries: [{ name: "test", type: "static", sources: ["src/pa*.c"] }],
    executables: [
      {
        name: "my tool",
        sources: ["src/it's ${a} $b.c"],
        includeDirs: ["my headers"],
        definitions: [`TEXT=${JSON.stringify(awkward)}`],
        compileFlags: ["-D", `FLAG=${JSON.stringify(awkward)}`],
        links: ["test"],
      },
    ],
  }),
};

t.test("names and flags with spaces, quotes, $ and ; stay text", async (t) => {
  const builders = {
    async rosbuild(t, ws, out) {
      const env = { ROS_PACKAGE_PATH: `${out}/src:/usr/share` };
      await succeeds(t, ws.stock(["make"], { cwd: `${out}/src/odd`, env }), "builds");
      return `${out}/src/odd/bin`;
    },
    cmake: async (t, ws, out) => `${(await cmakeInstall(t, ws, out, ["odd"])).prefix}/bin`,
    catkin: (t, ws, out) => catkinMake(t, ws, out).then(() => `${out}/devel/lib/odd`),
  };
  for (const [format, build] of Object.entries(builders)) {
    await t.test(format, async (t) => {
      const ws = rig(t, awkwardPackage);
      const folder = await build(t, ws, (await generateAll(t, ws, format)).out);
      t.equal((await ws.exec([`${folder}/my tool`])).stdout, `${awkward}\n${awkward}`);
    });
  }
  await t.test("tsbuild make", async (t) => {
    const ws = rig(t, awkwardPackage);
    await succeeds(t, ws.tsbuild(["make", "odd"]), "builds");
    t.equal((await ws.exec([ws.at("odd/bin/my tool")])).stdout, `${awkward}\n${awkward}`);
  });
});

t.test("every kind of target comes back from the CMakeLists that is written for it", async (t) => {
  const binary = (name, more) => ({ name, sources: ["a.cpp"], ...more });
  const spec = {
    version: 1,
    libraries: [
      binary("s"),
      binary("t", { type: "static" }),
      binary("m", { type: "module" }),
      binary("w", { type: "swigpy", module: "wrap" }),
    ],
    executables: [
      binary("e", { links: ["s"], boost: ["system"], openmp: true }),
      binary("helper", { testOnly: true }),
      binary("g"),
    ],
    lispExecutables: [{ output: "bin/l", system: "sys", entryPoint: "sys:main" }],
    tests: [
      { kind: "gtest", executable: "g", timeout: 5, label: "slow" },
      { kind: "pyunit", file: "t.py", future: true },
      { kind: "rostest", file: "t.test" },
      { kind: "roslaunch-check", file: "t.test", env: { ROBOT: "sim" } },
    ],
    messages: ["msg/*.msg"],
    services: ["srv/*.srv"],
    downloads: [{ url: "file:///none/d.tgz", file: "data/d.tgz", md5: "0".repeat(32), testOnly: true }],
    archives: [{ file: "data/d.tgz", unpacked: "data/d", target: "tests" }],
  };
  const files = { "a.cpp": "", "t.py": "", "t.test": "<launch/>", "msg/A.msg": "", "srv/B.srv": "---\n" };
  const entries = Object.entries({ ...files, "manifest.xml": manifest(), "tsbuild.json": JSON.stringify(spec) });
  const ws = rig(t, Object.fromEntries(entries.map(([name, text]) => [`all/${name}`, text])));
  const { name, ...described } = await readSpec({ name: "all", dir: ws.at("all") });
  await ws.tsbuild(["generate", name]);
  ws.remove("all/tsbuild.json");

  const { stdout } = await succeeds(t, ws.tsbuild(["model", "--json"], { cwd: "all" }), "configures");
  const recorded = [JSON.parse(stdout)].flat()[0];
  for (const [list, items] of Object.entries(described)) t.has(recorded[list], items, list);
});
