import fs from "node:fs";
import t from "tap";
import { dependencyFlags } from "../../src/workspace/flags/flags.js";
import { dependencyOrder } from "../../src/workspace/dependency-graph.js";
import { moduleFlags } from "../../src/installed/pkg-config.js";
import { remedyNotes } from "../../src/explain/remedy-notes.js";
import { openWorkspace } from "../../src/workspace/open-workspace.js";
import { needs, succeeds } from "../support/platform.js";
import { manifest, rig } from "../support/rig.js";

const pc = (fields) => `Name: n\nDescription: d\nVersion: 1\n${fields}\n`;

/** The package `app`, seen with ../opt as the only prefix and the only source of .pc files. */
function app(ws, options = {}) {
  const env = { ...ws.env, TSBUILD_PREFIXES: ws.at("../opt"), PKG_CONFIG_LIBDIR: "", TSBUILD_CACHE_DIR: ws.home };
  const workspace = openWorkspace({ cwd: ws.root, env, ...options });
  const pkg = workspace.require("app");
  return {
    flags: () => dependencyFlags(workspace, pkg),
    notes: () => remedyNotes(workspace, pkg),
    order: () => dependencyOrder(workspace, [pkg]),
  };
}

t.test("flags come as words, in rospack's order", async (t) => {
  const ws = rig(t, {
    "app/manifest.xml": manifest(["wet", "mid"], '<cpp lflags="-lown"/>'),
    "mid/manifest.xml": manifest(
      ["low"],
      `<cpp cflags='-I /apart -DNAME=\\"x\\"' lflags="-lm -lmid -l:/abs/libq.so"/>`,
    ),
    "low/manifest.xml": manifest([], '<cpp os="osx" lflags="-lmac"/><cpp os="linux" lflags="-L/l -lm /s.a -pthread"/>'),
    "low/msg_gen/generated": "",
    "../opt/share/wet/package.xml": "<package><name>wet</name></package>",
    "../opt/lib/pkgconfig/wet.pc": pc("top=/wet\nCflags: -I${top}/include\nLibs: -L${top}/lib -lwet"),
  });
  t.strictSame(await app(ws).flags(), {
    includeDirs: ["/apart", ws.at("low/msg_gen/cpp/include"), "/wet/include"],
    compileFlags: ['-DNAME="x"'],
    libraryDirs: ["/l", "/wet/lib"],
    libraries: ["wet", "mid", "/abs/libq.so", "m", "/s.a"],
    linkFlags: ["-pthread"],
  });
});

t.test("a folder's name stays text, in plain values and in commands", async (t) => {
  const dir = "l'été $HOME `id`/lib";
  const ws = rig(t, {
    "app/manifest.xml": manifest(["lib"]),
    [`${dir}/manifest.xml`]: manifest([], '<cpp cflags="-I${prefix}/inc `cat ${prefix}/flags`" lflags="-L${prefix}"/>'),
    [`${dir}/flags`]: "-DA\n-DB\n",
  });
  const { includeDirs, compileFlags, libraryDirs } = await app(ws).flags();
  t.strictSame([includeDirs, compileFlags, libraryDirs], [[ws.at(dir, "inc")], ["-DA", "-DB"], [ws.at(dir)]]);
});

t.test("a command runs once for a workspace, and its failure names the manifest's line", async (t) => {
  const ws = rig(t, {
    "app/manifest.xml": manifest(["lib"]),
    "lib/manifest.xml": manifest([], '<cpp cflags="`echo run >> ${prefix}/log`"/>'),
  });
  const once = app(ws);
  await Promise.all([once.flags(), once.flags()]);
  await app(ws).flags();
  t.equal(ws.read("lib/log"), "run\nrun\n");

  ws.write({ "lib/manifest.xml": manifest([], '<cpp cflags="`echo no luck >&2; exit 3`"/>') });
  await t.rejects(app(ws).flags(), /lib\/manifest.xml:5: error: .* exited with status 3: no luck/);
});

const withPkgconf = needs(succeeds("pkg-config", "--about"), "the pkg-config before pkgconf gives another order");

t.test("pkg-config files read as pkg-config reads them", withPkgconf, async (t) => {
  const ws = rig(t, {
    "pc/top.pc": pc("d=${pcfiledir}/x # why\nCflags: -I${d} -isystem /s \\\n -DT\nLibs: -ltop\nRequires: a >= 1, b"),
    "pc/a.pc": pc("Cflags: -I/usr/include -I/a\nLibs: -L/usr/lib -L/a -la\nRequires: b\nRequires.private: c"),
    "pc/b.pc": pc("Cflags: -I/a -I/b\nLibs: -L/a -lb -pthread\nLibs.private: -lhidden"),
    "pc/c.pc": pc("Cflags: -I/c\nLibs: -lc_only_static"),
  });
  const env = { ...ws.env, PKG_CONFIG_PATH: ws.at("pc") };
  for (const name of ["top", "roscpp", "tf", "actionlib", "eigen3"]) {
    const ours = moduleFlags({ env, prefixes: [] }, name);
    for (const field of ["cflags", "libs"]) {
      const theirs = (await ws.exec(["pkg-config", `--${field}`, name], { env })).stdout.match(/\S+/g) ?? [];
      // pkg-config leaves in some repeats, of which the last counts.
      t.strictSame(ours[field], [...new Set(theirs.toReversed())].reverse(), `${name} --${field}`);
    }
  }
});

t.test("a retired wrapper stands for the system's library, unless remedies are off", async (t) => {
  const ws = rig(t, {
    "app/manifest.xml": manifest(["opencv2"]),
    "../opt/lib/pkgconfig/opencv4.pc": pc("Cflags: -I/cv4\nLibs: -lopencv_core"),
  });
  t.match(await app(ws).flags(), { includeDirs: ["/cv4"], libraries: ["opencv_core"] });
  t.match(app(ws).notes(), [/^opencv2 is a retired wrapper/]);
  t.throws(app(ws, { strict: true }).order, /depends on "opencv2"/);
});

t.test("a renamed module and a <rosdep> on a wrapper find today's headers", async (t) => {
  const ws = rig(t, {
    "app/manifest.xml": '<package><depend package="lib"/><rosdep name="eigen"/></package>',
    "lib/manifest.xml": manifest([], '<cpp cflags="`pkg-config --cflags opencv`"/>'),
    "../opt/lib/pkgconfig/opencv4.pc": pc("Cflags: -I/cv4"),
    "../opt/share/pkgconfig/eigen3.pc": pc("Cflags: -I/eigen3"),
  });
  t.strictSame((await app(ws).flags()).includeDirs, ["/cv4", "/eigen3"]);
  t.match(app(ws).notes(), [/opencv is gone: using opencv4/, /^eigen /]);
  await t.rejects(app(ws, { strict: true }).flags(), /exited with status 1/);
});

t.test("an alias may name a pkg-config module", async (t) => {
  const ws = rig(t, { "app/manifest.xml": manifest(["old"]), "../opt/lib/pkgconfig/new.pc": pc("Libs: -lnew") });
  t.strictSame((await app(ws, { overrides: { aliases: { old: "new" } } }).flags()).libraries, ["new"]);
});

t.test("a CMake config stands in for a missing .pc file, and is read again when it changes", async (t) => {
  const config = (macro) => `
    add_library(plug::plug INTERFACE IMPORTED)
    set_target_properties(plug::plug PROPERTIES INTERFACE_COMPILE_DEFINITIONS ${macro} INTERFACE_LINK_LIBRARIES dl)
    get_filename_component(plug_INCLUDE_DIRS "\${CMAKE_CURRENT_LIST_DIR}/.." ABSOLUTE)
    file(APPEND "$ENV{HOME}/reads" "read ")`;
  const ws = rig(t, {
    "app/manifest.xml": manifest(["bag"]),
    "../opt/share/bag/package.xml": "<package><name>bag</name></package>",
    "../opt/lib/pkgconfig/bag.pc": pc("Libs: -lbag\nRequires: plug"),
    "../opt/share/plug/cmake/plugConfig.cmake": config("FIRST"),
  });
  const expected = { includeDirs: [ws.at("../opt/share/plug")], compileFlags: ["-DFIRST"], libraries: ["bag", "dl"] };
  t.match(await app(ws).flags(), expected);
  t.match(await app(ws).flags(), expected);
  t.equal(fs.readFileSync(`${ws.home}/reads`, "utf8"), "read ");
  t.match(app(ws).notes(), [/^plug has no pkg-config file/]);

  ws.write({ "../opt/share/plug/cmake/plugConfig.cmake": config("SECOND") });
  t.strictSame((await app(ws).flags()).compileFlags, ["-DSECOND"]);
  await t.rejects(app(ws, { strict: true }).flags(), /pkg-config has no plug.pc/);
});

t.test("installed rosbag gets pluginlib's flags", async (t) => {
  const { stdout } = await rig(t).tsbuild(["pack", "libs-only-l", "rosbag"]);
  t.match(stdout, /^rosbag .* class_loader /);
});
