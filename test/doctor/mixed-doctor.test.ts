// doctor and make say the same of packages that have a package.xml, and of their users.
import t from "tap";
import { MAIN, make, pkg } from "../support/packages.js";
import { catkinPackage, plainPackage } from "../support/projects.js";
import { rig } from "../support/rig.js";

const doctor = async (ws, ...args) => JSON.parse((await ws.tsbuild(["doctor", "--json", ...args])).stdout);
const said = (all, severity = "error") =>
  all.filter((each) => each.severity === severity).map(({ message, hint }) => `${message}: ${hint}`);
const withRos = { env: { TSBUILD_PREFIXES: "/usr" } };
const including = (header) => ({ "app.c": `#include <${header}>\n${MAIN}` });

t.test("what a dependency will install is not missed", async (t) => {
  const user = (name, cmake, files) => plainPackage(name, { tags: "<depend>base</depend>", cmake, files });
  const ws = rig(t, {
    ...plainPackage("base", {
      cmake: [
        "add_library(core SHARED core.c)",
        "target_include_directories(core PUBLIC $<INSTALL_INTERFACE:include>)",
        "install(TARGETS core EXPORT OtherConfig DESTINATION lib)",
        "install(EXPORT OtherConfig NAMESPACE other:: DESTINATION lib/cmake/Other)",
        "install(FILES core.h DESTINATION include)",
        "install(FILES gadget.pc DESTINATION lib/pkgconfig)",
      ],
      files: { "core.c": "int n;", "core.h": "", "gadget.pc": "Name: g\nDescription: g\nVersion: 1\n" },
    }),
    ...user("by_library", ["find_library(CORE core)", "if(NOT CORE)\nmessage(FATAL_ERROR CORE)\nendif()"]),
    ...user("by_module", ["find_package(PkgConfig)", "pkg_check_modules(G REQUIRED gadget)"]),
    ...user(
      "by_config",
      ["find_package(Other REQUIRED)", "add_executable(app app.c)", "target_link_libraries(app other::core)"],
      including("core.h"),
    ),
    ...user("lacking", ["find_package(Nonesuch REQUIRED)"]),
  });
  const { findings, unchecked } = await doctor(ws);
  t.match(said(findings), { length: 1, 0: "lacking needs the CMake package Nonesuch" });
  t.ok(unchecked.some(({ what }) => what === "whether base will provide Other"));
  const { statuses } = await make(ws, ["-k"]);
  t.has(statuses, { by_library: "built", by_module: "built", by_config: "built", lacking: "failed" });
});

t.test("a dependency's own CMake code may supply modules, variables and folders", async (t) => {
  const extras = [
    "list(APPEND CMAKE_MODULE_PATH @PROJECT_SOURCE_DIR@/modules)",
    "include_directories(@PROJECT_SOURCE_DIR@/more)",
    "set(HAS_BASE TRUE)",
  ];
  const ws = rig(t, {
    ...catkinPackage("base", {
      cmake: ["catkin_package(CFG_EXTRAS extras.cmake)"],
      files: {
        "cmake/extras.cmake.in": extras.join("\n"),
        "modules/UseBase.cmake": "file(MAKE_DIRECTORY ${PROJECT_SOURCE_DIR}/include)",
        "more/more.h": "",
      },
    }),
    ...catkinPackage("app", {
      depends: ["base"],
      cmake: [
        "if(NOT HAS_BASE)\nmessage(FATAL_ERROR old)\nendif()",
        "include(UseBase)",
        "catkin_package(INCLUDE_DIRS include)",
        "add_executable(app app.c)",
      ],
      files: including("more.h"),
    }),
  });
  t.strictSame(said((await doctor(ws)).findings), []);
  t.equal((await make(ws, [], withRos)).statuses.app, "built");
});

t.test("both name the cause where a package of the workspace is out of reach", async (t) => {
  const causes = {
    undeclared: "undeclared looks for wet, on which it does not depend: add <depend>wet</depend> to package.xml",
    early: "that is a rosbuild package: migrate it first",
    marked: "hidden/CATKIN_IGNORE hides: remove that file",
    careless: "careless must find_package() it and use its include folders",
    overlaid: "the angles of /usr is used in place of the workspace's",
  };
  const exporting = (name) =>
    catkinPackage(name, { cmake: ["catkin_package(INCLUDE_DIRS include)"], files: { [`include/${name}/own.h`]: "" } });
  const ws = rig(t, {
    ...exporting("wet"),
    ...exporting("angles"),
    ...pkg("dry"),
    ...catkinPackage("hidden", { files: { CATKIN_IGNORE: "" } }),
    ...plainPackage("undeclared", { cmake: ["find_package(wet REQUIRED)"] }),
    ...catkinPackage("early", { depends: ["dry"] }),
    ...catkinPackage("marked", { depends: ["hidden"] }),
    ...plainPackage("careless", {
      tags: "<depend>wet</depend>",
      cmake: ["add_executable(app app.c)"],
      files: including("wet/own.h"),
    }),
    ...pkg("overlaid", {
      depends: ["angles"],
      cmake: ["rosbuild_add_executable(app app.c)"],
      files: including("angles/own.h"),
    }),
  });
  const names = Object.keys(causes);
  const foretold = said((await doctor(ws, ...names)).findings);
  const { packages } = await make(ws, ["-k", ...names], withRos);
  t.equal(foretold.length, names.length);
  for (const [name, cause] of Object.entries(causes)) {
    t.match(foretold.join("\n"), cause, `doctor, for ${name}`);
    t.match(said(packages[name].failure.diagnostics).join("\n"), cause, `make, for ${name}`);
  }
});

t.test("catkin's commonest refusals are foretold, and the rest is called unchecked", async (t) => {
  const ws = rig(t, {
    ...catkinPackage("a", { cmake: ["catkin_package(INCLUDE_DIRS include)"] }),
    ...catkinPackage("b", { cmake: ["catkin_python_setup()", "catkin_package()"] }),
    ...catkinPackage("c", { cmake: ["project(other)", "catkin_package()"] }),
    ...catkinPackage("made", {
      cmake: ["file(MAKE_DIRECTORY ${PROJECT_SOURCE_DIR}/include)", "catkin_package(INCLUDE_DIRS include)"],
    }),
  });
  t.match(said((await doctor(ws)).findings), {
    length: 3,
    ...["a exports the folder include", "has no setup.py", "the project is called other"],
  });
  t.match((await ws.tsbuild(["doctor", "made"])).stdout, /Not checked: most of what catkin.*only a build can tell/s);
  t.has((await make(ws, ["-k"], withRos)).statuses, { a: "failed", b: "failed", c: "failed", made: "built" });
});

t.test("a version that is turned down is named, whatever fails for want of it", async (t) => {
  const ws = rig(t, {
    ...pkg("module", { cmake: ["find_package(PkgConfig)", "pkg_check_modules(E REQUIRED eigen3>=99)"] }),
    ...pkg("quiet", {
      cmake: ["find_package(Eigen3 99 QUIET NO_MODULE)", "rosbuild_add_executable(app app.c)"],
      files: { "app.c": "int main() { return WITH_EIGEN; }" },
    }),
  });
  t.match(said((await doctor(ws)).findings, "note"), ["quiet asks for Eigen3 99"]);
  const { packages } = await make(ws, ["-k"]);
  t.match(said(packages.module.failure.diagnostics), [/eigen3 >= 99, and the installed version is 3\./]);
  t.match(said(packages.quiet.failure.diagnostics, "note"), ["asks for Eigen3 99"]);
});

t.test("a package that a build would skip for its dependency gets a warning", async (t) => {
  const ws = rig(t, { ...pkg("base", { files: { ROS_BUILD_BLACKLIST: "" } }), ...pkg("app", { depends: ["base"] }) });
  t.match(said((await doctor(ws, "app")).findings, "warning").join(), "skips app: its dependency base is blacklisted");
});
