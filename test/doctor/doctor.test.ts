import fs from "node:fs";
import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";

async function examine(ws, options) {
  const { stdout, exitCode } = await ws.tsbuild(["doctor", "--json"], options);
  const report = JSON.parse(stdout);
  const of = (check) => report.findings.filter((finding) => finding.check === check);
  return { ...report, exitCode, of };
}

t.test("a sound workspace has nothing in its way, and is left as it was", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": manifest(["roscpp", "rospy"]),
    "arm/CMakeLists.txt": cmakeLists(
      "find_package(Threads REQUIRED)",
      "rosbuild_add_executable(arm arm.cpp)",
      "rosbuild_link_boost(arm thread)",
    ),
    "arm/arm.cpp": "",
  });
  t.match(await ws.tsbuild(["doctor"]), {
    exitCode: 0,
    all: /^Not checked: whether the code compiles and links\n1 package examined: nothing stands in the way$/,
  });
  t.strictSame(fs.readdirSync(ws.at("arm")).sort(), ["CMakeLists.txt", "arm.cpp", "manifest.xml"]);
});

t.test("missing tools are named with how to get them, even where there is no package", async (t) => {
  const { of, exitCode, install } = await examine(rig(t), { env: { PATH: "/no/tools" } });
  t.match(of("tools"), [{ message: /CMake/ }, { message: /C compiler/ }, { message: /C\+\+ compiler/ }]);
  t.strictSame([exitCode, install], [1, ["cmake", "g++", "gcc"]]);
});

t.test("path mistakes, shadowed packages and download suffixes are warnings", async (t) => {
  const ws = rig(t, {
    "one/arm/manifest.xml": manifest(),
    "two/arm/manifest.xml": manifest(),
    "two/leg-master/manifest.xml": manifest(),
    "empty/file": "",
  });
  const ROS_PACKAGE_PATH = [ws.at("one"), "two", ws.at("empty"), "~/ws", "/no/such"].join(":");
  const { of, exitCode } = await examine(ws, { env: { ROS_PACKAGE_PATH } });
  const mistakes = [/literal ~/, /does not exist/, /is relative/, /holds no package/];
  t.match(
    of("path"),
    mistakes.map((message) => ({ message })),
  );
  t.match(of("shadowing"), [{ message: `arm in ${ws.at("two/arm")} is shadowed by ${ws.at("one/arm")}` }]);
  t.match(of("names"), [{ message: /"-master"/, hint: `mv ${ws.at("two/leg-master")} ${ws.at("two/leg")}` }]);
  t.equal(exitCode, 0);
});

t.test("all that is missing is found in one run, with the Debian packages to install", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": '<package>\n<depend package="urdf"/>\n<rosdep name="yaml-cpp"/></package>',
    "arm/CMakeLists.txt": cmakeLists(
      "pkg_check_modules(GTK REQUIRED gtk+-2.0>=2.4)",
      "find_package(NoSuchThing REQUIRED)",
      "find_package(OptionalThing)",
      "if(CMAKE_GENERATOR MATCHES Make)\npkg_check_modules(USB REQUIRED libusb-1.0)\nendif()",
      "rosbuild_add_executable(arm mian.cpp ${MORE})",
    ),
    "arm/main.cpp": "",
    "broken/manifest.xml": "<package>",
  });
  const options = { env: { TSBUILD_PREFIXES: "", PKG_CONFIG_LIBDIR: "" } };
  const { of, install, exitCode } = await examine(ws, options);
  t.match(of("dependencies"), [{ message: /"urdf"/, line: 2 }, { file: ws.at("broken/manifest.xml") }]);
  t.strictSame(
    of("libraries").map(({ severity, line }) => `${severity} ${line}`),
    ["warning 3", "error 4", "error 5", "warning 8"],
  );
  t.match(of("sources"), [{ severity: "error", message: /mian.cpp/, hint: /"main.cpp"/ }]);
  t.strictSame([exitCode, install], [1, ["libgtk2.0-dev", "liburdf-dev", "libusb-1.0-0-dev", "libyaml-cpp-dev"]]);
  t.equal(
    (await ws.tsbuild(["doctor"], options)).stdout.split("\n").at(-1),
    `  sudo apt-get install ${install.join(" ")}`,
  );
});

t.test("a script is called Python 2 when Python 3 cannot compile it, and not otherwise", async (t) => {
  const scripts = [
    ...['print "hi"', "if 1: print x, y", "print >>f, 1", "try: pass\nexcept E, e: pass", 'raise E, "no"', 'exec "1"'],
    ...["x = 0777", "x = 10L", "x = `y`", "x = 1 <> 2", 'x = ur"a"'],
    ...[
      'print("hi")',
      'print ("a" % b)',
      '"""\nprint "doc"\n"""',
      "# print x",
      "x = 'a `b` <> 010'",
      "x = 1e-05 + 0.01 + 00",
    ],
    ...["try: pass\nexcept (A, B): pass", "raise E(1, 2)", "printer = print", "x = print if y else z", "x10L = x[0:1]"],
  ];
  const ws = rig(t, { "arm/manifest.xml": manifest() });
  const files = scripts.map((_, index) => ws.at(`arm/scripts/s${index}`));
  for (const [index, code] of scripts.entries()) ws.write({ [files[index]]: `#!/usr/bin/env python\n${code}\n` });
  const refuser = `import sys
for file in sys.argv[1:]:
    try: compile(open(file).read(), file, "exec")
    except SyntaxError: print(file)`;
  const refused = (await ws.exec(["python3", "-c", refuser, ...files])).stdout.split("\n");
  // `print >>f, 1` compiles, and fails when it runs.
  const expected = [...refused, files[2]].sort();
  t.strictSame(
    (await examine(ws)).of("python").map(({ file }) => file),
    expected,
  );
});
