import t from "tap";
import { librariesBehind, librariesWithScope, libraryNamed } from "../../src/libraries/find-library.js";
import { KNOWN_LIBRARIES } from "../../src/libraries/known-libraries.js";
import { make, pkg, printing } from "../support/packages.js";
import { manifest, rig } from "../support/rig.js";

t.test("no name leads to two libraries", async (t) => {
  for (const fields of [["wrappers", "rosdeps", "cmakeNames"], ["modules"], ["links"], ["namespaces"]]) {
    const names = KNOWN_LIBRARIES.flatMap((library) => fields.flatMap((field) => library[field] ?? []));
    const lower = names.map((name) => name.toLowerCase());
    const repeated = lower.filter((name, index) => lower.indexOf(name) !== index);
    t.strictSame(repeated, [], fields.join());
  }
});

t.test("a library is found by its names, headers and namespaces", async (t) => {
  t.strictSame(libraryNamed("curses").debian, ["libncurses-dev"]);
  const links = (header) => librariesBehind(header).flatMap(({ links }) => links);
  t.strictSame(links("boost/filesystem.hpp"), ["boost_filesystem", "boost_system"]);
  t.strictSame(links("boost/thread/mutex.hpp"), ["boost_thread"]);
  t.strictSame(links("thread/pool.h"), []);
  t.strictSame(
    ["TiXmlNode", "YAML", "cv"].flatMap(librariesWithScope).flatMap(({ debian }) => debian),
    ["libtinyxml-dev", "libyaml-cpp-dev", "libopencv-dev"],
  );
});

t.test("doctor, make and generate agree on the parts of Boost that have no file to link", async (t) => {
  const headerOnly = KNOWN_LIBRARIES.filter(({ needlessFile }) => needlessFile === "absent");
  const linking = (name, components) =>
    pkg(name, {
      cmake: ["rosbuild_add_executable(p p.c)", `rosbuild_link_boost(p ${components})`],
      files: { "p.c": printing("1") },
    });
  const ws = rig(t, {
    ...linking("sound", `${headerOnly.map(({ boostComponent }) => boostComponent).join(" ")} system`),
    ...linking("unsound", "asio,nonesuch"),
  });
  const verdicts = async (...args) => [
    (await ws.tsbuild(["doctor", ...args])).exitCode,
    (await ws.tsbuild(["make", ...args])).exitCode,
  ];
  const generated = await ws.tsbuild(["generate", "sound", "--format", "cmake", "--out", ws.at("out/sound")]);
  t.equal(generated.exitCode, 0);
  t.match(ws.read("out/sound/CMakeLists.txt"), "find_package(Boost CONFIG REQUIRED COMPONENTS system)");
  t.strictSame(await verdicts("sound"), [0, 0]);
  t.strictSame(await verdicts("sound", "--strict"), [1, 1]);
  t.strictSame(await verdicts("unsound"), [1, 1]);
});

t.test("only doctor's JSON lists the Debian packages of a diagnostic", async (t) => {
  const ws = rig(t, {
    ...pkg("p", { cmake: ["rosbuild_add_executable(p p.c)"], files: { "p.c": "#include <LinearMath/none.h>\n" } }),
    "q/manifest.xml": manifest(["opende"]),
    // A real one would know that no package has this header.
    "../bin/apt-file": "#!/bin/sh\n",
  });
  const env = { PKG_CONFIG_LIBDIR: "", PATH: `${ws.at("../bin")}:${ws.env.PATH}` };
  const { findings } = JSON.parse((await ws.tsbuild(["doctor", "q", "--json"], { env })).stdout);
  t.strictSame(Object.keys(findings[0]), ["check", "severity", "message", "file", "line", "hint", "install"]);
  t.strictSame(findings[0].install, ["libode-dev"]);

  const [cause] = (await make(ws, ["p"], { env })).packages.p.failure.diagnostics;
  t.strictSame(Object.keys(cause), ["severity", "message", "file", "line", "hint"]);
  t.equal(cause.hint, "install it (on Debian: apt-get install libbullet-dev)");
});
