import t from "tap";
import { make, pkg } from "../support/packages.js";
import { newestCmake } from "../support/platform.js";
import { rig } from "../support/rig.js";
import { succeeds } from "./stock-tools.js";

const project = (name, ...lines) => ({
  [`Thirdparty/${name}/CMakeLists.txt`]: [
    "cmake_minimum_required(VERSION 2.8)",
    `project(${name} C)`,
    ...lines,
    "",
  ].join("\n"),
  [`Thirdparty/${name}/${name}.c`]: `int ${name}(void) { return 1; }\n`,
});

t.test(
  "a migrated package builds and installs the libraries of its inner projects, or says that it will not",
  async (t) => {
    const ws = rig(
      t,
      pkg("p", {
        cmake: [
          "link_directories(${PROJECT_SOURCE_DIR}/Thirdparty/named/lib)",
          "rosbuild_add_executable(p p.c)",
          "set(INNER ${PROJECT_SOURCE_DIR}/Thirdparty)",
          "target_link_libraries(p ${INNER}/placed/lib/libplaced.so ${INNER}/plain/build/libplain.a)",
          "if(NOT WITHOUT_NAMED)\ntarget_link_libraries(p named)\nendif()",
        ],
        files: {
          "p.c": "int placed(void), plain(void);\nint main(void) { return 10 * placed() + plain(); }\n",
          ...project(
            "placed",
            "set(LIBRARY_OUTPUT_PATH ${CMAKE_SOURCE_DIR}/lib)",
            "add_library(placed SHARED placed.c)",
            "set_target_properties(placed PROPERTIES SOVERSION 1)",
          ),
          ...project("plain", "add_library(plain STATIC plain.c)"),
          ...project("named", "add_library(named STATIC named.c)"),
        },
      }),
    );
    await succeeds(t, make(ws), "builds");
    const { stderr } = await ws.tsbuild(["generate", "p", "--format", "cmake", "--out", "copy"]);
    t.strictSame(stderr.match(/(?<=warning: .*project in )\S+(?=,)/g), ["p/Thirdparty/named"]);
    t.strictSame(
      ["placed/lib/libplaced.so", "placed/.tsbuild~", "placed/build/tsbuild"].filter((each) =>
        ws.exists(`copy/Thirdparty/${each}`),
      ),
      [],
    );
    ws.remove("p");

    const cmake = (...args) => succeeds(t, ws.exec([newestCmake, ...args]), args[0]);
    await cmake("-S", "copy", "-B", "tree", "-DWITHOUT_NAMED=1", `-DCMAKE_INSTALL_PREFIX=${ws.at("prefix")}`);
    await cmake("--build", "tree");
    ws.write({ "copy/Thirdparty/placed/placed.c": "int placed(void) { return 2; }\n" });
    await cmake("--build", "tree");
    await cmake("--install", "tree");
    ws.remove("copy");
    t.equal((await ws.exec([ws.at("prefix/bin/p")], { env: { LD_LIBRARY_PATH: ws.at("prefix/lib") } })).exitCode, 21);
  },
);
