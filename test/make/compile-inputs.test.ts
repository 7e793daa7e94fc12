// What compiles, links and custom commands read, and steps that write what other steps read.
import fs from "node:fs";
import t from "tap";
import { checkSettled, editor } from "../support/edits.js";
import { make, makeAndRun, pkg, printing } from "../support/packages.js";
import { rig } from "../support/rig.js";

const define = (name, value) => `#define ${name} ${value}\n`;
const returning = (name, value) => `int ${name}(void) { return ${value}; }\n`;
const HERE = "WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}";

async function archive(ws, file, name, value) {
  ws.write({ "scratch/part.c": returning(name, value) });
  await ws.exec(["sh", "-c", 'cc -c part.c && mkdir -p "${0%/*}" && ar rcs "$0" part.o', ws.at(file)], {
    cwd: "scratch",
  });
}

for (const [title, variables] of Object.entries({ "with ccache": {}, "without ccache": { CCACHE_DISABLE: "1" } })) {
  t.test(`what compiles and links read, ${title}`, async (t) => {
    const embed = 'asm(".data\\nembedded: .incbin \\"../data\\"\\n.text");\nextern char embedded;';
    const ws = rig(t, {
      "one/linked.h": define("LINKED", 0),
      "two/linked.h": define("LINKED", 1),
      "searched/searched.h": define("SEARCHED", 0),
      "searched/again/searched.h": define("SEARCHED", 1),
      ...pkg("p", {
        cmake: [
          "include_directories(first second link)",
          "add_definitions(@${PROJECT_SOURCE_DIR}/options)",
          "rosbuild_add_executable(p p.c)",
          "rosbuild_add_link_flags(p -Wl,--whole-archive,${PROJECT_SOURCE_DIR}/../libwhole.a,--no-whole-archive)",
          "target_link_libraries(p named)",
        ],
        files: {
          data: "0",
          options: "-DOPTION=0",
          "first/other.h": "",
          "second/value.inl": define("VALUE", 0),
          "p.c": printing(
            "VALUE + LINKED + SEARCHED + OPTIONAL + OPTION + whole() + named() + embedded - '0'",
            [
              ...["value.inl", "linked.h", "searched.h"].map((name) => `#include <${name}>`),
              "#if __has_include(<optional.h>)\n#define OPTIONAL 1\n#else\n#define OPTIONAL 0\n#endif",
              "int whole(void), named(void);",
              embed,
            ].join("\n"),
          ),
        },
      }),
    });
    const link = (target) => ws.exec(["ln", "-sfn", target, "p/link"]);
    await link("../one");
    await archive(ws, "libwhole.a", "whole", 0);
    await archive(ws, "late/libnamed.a", "named", 0);
    const env = { ...variables, CPATH: ws.at("searched"), LIBRARY_PATH: `${ws.at("early")}:${ws.at("late")}` };
    const after = editor(t, ws, "p/p", { env });
    t.equal(await makeAndRun(ws, "p/p", [], { env }), "0");
    await checkSettled(t, ws, { env });

    await after("a header of any suffix hides", { "p/first/value.inl": define("VALUE", 1) }, "1", "p/first/value.inl");
    await after("a link is turned", () => link("../two"), "2", "p/link");
    await after("a header that was asked after", { "p/second/optional.h": "" }, "3", "p/second/optional.h is new");
    await after("a file of options", { "p/options": "-DOPTION=1" }, "4", "p/options changed");
    await after("the assembler's data", { "p/data": "1" }, "5", "p/data changed");
    await after("an archive in -Wl,", () => archive(ws, "libwhole.a", "whole", 1), "6", "libwhole.a changed");
    await after("LIBRARY_PATH", () => archive(ws, "early/libnamed.a", "named", 1), "7", "early/libnamed.a is new");
    await after("CPATH", {}, "8", "the", { env: { CPATH: ws.at("searched/again") } });
  });
}

t.test("a link that looks for libraries in a great many folders", async (t) => {
  const numbers = [...Array(60).keys()];
  const names = numbers.slice(0, 20).map((each) => `part${each}`);
  const ws = rig(t, {
    ...Object.fromEntries(numbers.map((each) => [`early${each}/.keep`, ""])),
    ...Object.fromEntries(names.map((name) => [`late/lib${name}.a`, "!<arch>\n"])),
    ...pkg("p", {
      cmake: [
        "get_filename_component(ws .. ABSOLUTE)",
        `link_directories(${numbers.map((each) => `\${ws}/early${each}`).join(" ")} \${ws}/late)`,
        "rosbuild_add_executable(p p.c)",
        `target_link_libraries(p ${names.join(" ")} named)`,
      ],
      files: { "p.c": printing("named()", "int named(void);") },
    }),
  });
  await archive(ws, "late/libnamed.a", "named", 0);
  t.equal(await makeAndRun(ws, "p/p"), "0");
  t.notMatch(ws.read("p/build/tsbuild/stamp"), /early59\/","names":\[[^\]]*libnamed/, "not every miss is stored");
  await checkSettled(t, ws);
  await editor(t, ws, "p/p")("one that comes first", () => archive(ws, "early59/libnamed.a", "named", 1), "1", "");
});

t.test("what a custom command reads, declared or not", async (t) => {
  const ws = rig(
    t,
    pkg("p", {
      cmake: [
        `add_custom_command(OUTPUT \${PROJECT_SOURCE_DIR}/include/sum.h COMMAND ./sum ${HERE} DEPENDS parts)`,
        "rosbuild_add_executable(p p.c include/sum.h)",
      ],
      files: {
        sum: '#!/bin/sh\nmkdir -p include\necho "#define SUM $(cat parts/* undeclared | tr -d "\\n")+0$BONUS" > include/sum.h\n',
        "parts/a": "1+",
        undeclared: "0",
        "p.c": printing("SUM", "#include <sum.h>"),
      },
    }),
  );
  const after = editor(t, ws, "p/p");
  t.equal(await makeAndRun(ws, "p/p"), "1");
  await checkSettled(t, ws);
  await after("a file in a folder", { "p/parts/a": "2+" }, "2", "p/parts/a changed");
  await after("a new one", { "p/parts/b": "1+" }, "3", "p/parts/b is new");
  await after("one that is not declared", { "p/undeclared": "1" }, "4", "p/undeclared changed");
  await checkSettled(t, ws);
  await after("a variable that the script names", {}, "5", "the environment variable BONUS", { env: { BONUS: "1" } });
});

t.test("a command that cannot be observed runs on every build", async (t) => {
  const copy = `COMMAND env -i /bin/cp value.txt value.h ${HERE}`;
  const ws = rig(
    t,
    pkg("p", {
      cmake: [
        `add_custom_command(OUTPUT \${PROJECT_SOURCE_DIR}/value.h ${copy})`,
        "rosbuild_add_executable(p p.c value.h)",
      ],
      files: { "value.txt": define("VALUE", 1), "p.c": printing("VALUE", '#include "value.h"') },
    }),
  );
  t.equal(await makeAndRun(ws, "p/p"), "1");
  await editor(t, ws, "p/p")("its input", { "p/value.txt": define("VALUE", 2) }, "2", "what /bin/cp reads cannot be");
});

t.test("steps that write what others have read", async (t) => {
  const ws = rig(
    t,
    pkg("p", {
      cmake: [
        `add_custom_target(header COMMAND cp value.txt value.h ${HERE})`,
        `add_custom_target(vendor COMMAND make -C vendor ${HERE})`,
        "link_directories(${PROJECT_SOURCE_DIR}/vendor ${PROJECT_SOURCE_DIR}/lib)",
        "rosbuild_add_library(own STATIC own.c)",
        "rosbuild_add_executable(p p.c)",
        "target_link_libraries(p -lown -lvendor)",
        "add_dependencies(p header vendor own)",
      ],
      files: {
        "value.txt": define("VALUE", 1),
        "own.c": returning("own", 10),
        "vendor/vendor.c": returning("vendor", 100),
        "vendor/Makefile": "libvendor.a: vendor.o\n\tar rcs $@ $<\n",
        "p.c": printing("VALUE + own() + vendor()", '#include "value.h"\nint own(void), vendor(void);'),
      },
    }),
  );
  t.equal(await makeAndRun(ws, "p/p"), "111");
  ws.write({
    "p/value.txt": define("VALUE", 2),
    "p/own.c": returning("own", 20),
    "p/vendor/vendor.c": returning("vendor", 200),
  });
  t.equal(await makeAndRun(ws, "p/p"), "222");
});

t.test("a vendored CMake project is built again only when it changes", async (t) => {
  const ws = rig(
    t,
    pkg("p", {
      cmake: [
        "include(ExternalProject)",
        "ExternalProject_Add(vendor SOURCE_DIR ${PROJECT_SOURCE_DIR}/vendor CMAKE_ARGS -DCMAKE_INSTALL_PREFIX=${PROJECT_SOURCE_DIR})",
        "link_directories(${PROJECT_SOURCE_DIR}/lib)",
        "rosbuild_add_executable(p p.c)",
        "add_dependencies(p vendor)",
        "target_link_libraries(p -lvendor)",
      ],
      files: {
        "vendor/CMakeLists.txt":
          "cmake_minimum_required(VERSION 3.10)\nproject(vendor C)\nadd_library(vendor STATIC vendor.c)\ninstall(TARGETS vendor DESTINATION lib)",
        "vendor/vendor.c": returning("vendor", 1),
        "p.c": printing("vendor()", "int vendor(void);"),
      },
    }),
  );
  t.equal(await makeAndRun(ws, "p/p"), "1");
  await checkSettled(t, ws);
  await editor(t, ws, "p/p")("its source", { "p/vendor/vendor.c": returning("vendor", 2) }, "2", "p/vendor/vendor.c");
  await checkSettled(t, ws);
});

t.test("files whose names are not UTF-8", async (t) => {
  const cmake = ["file(GLOB_RECURSE sources *.c)", "rosbuild_add_executable(p ${sources})"];
  const ws = rig(t, pkg("p", { cmake, files: { "p.c": printing("part()", "int part(void);") } }));
  const inGbk = (rest) => Buffer.concat([Buffer.from(ws.at("p") + "/"), Buffer.from(`\xb2\xe2${rest}`, "latin1")]);
  fs.mkdirSync(inGbk(""));
  for (const value of [1, 2]) {
    fs.writeFileSync(inGbk("/part.c"), returning("part", value));
    fs.utimesSync(inGbk("/part.c"), 1e9, 1e9);
    t.equal(await makeAndRun(ws, "p/p"), String(value));
    await checkSettled(t, ws);
  }
  await ws.exec(["rm", "-r", "p"]);
});

t.test("a build that never settles stops, and says so", async (t) => {
  const ws = rig(
    t,
    pkg("p", {
      cmake: ["rosbuild_add_executable(p p.c)", `add_custom_command(TARGET p POST_BUILD COMMAND ./count ${HERE})`],
      files: {
        count: "#!/bin/sh\necho +1 >> count.h\n",
        "count.h": "0\n",
        "p.c": 'int main() { return\n#include "count.h"\n; }',
      },
    }),
  );
  const built = await make(ws);
  t.match(built, { exitCode: 0, stderr: "the build of p never settles: after 6 rounds, p/count.h changed again" });
  t.equal((await make(ws, ["--dry-run"])).statuses.p, "would-build");
});

t.test("a workspace that is reached through a link, with build/ on another disk", async (t) => {
  const ws = rig(t, {
    "disk/other": "",
    ...pkg("real/p", {
      cmake: ["rosbuild_add_executable(p src/p.c)"],
      files: { "value.h": define("VALUE", 1), "src/p.c": printing("VALUE", '#include "../value.h"') },
    }),
  });
  fs.symlinkSync("real", ws.at("linked"));
  fs.symlinkSync("../../disk", ws.at("real/p/build"));
  const options = { cwd: "linked/p", env: { ROS_PACKAGE_PATH: ws.at("linked"), PWD: ws.at("linked/p") } };
  t.equal(await makeAndRun(ws, "real/p/p", [], options), "1");
  ws.write({ "real/p/value.h": define("VALUE", 2) });
  t.equal(await makeAndRun(ws, "real/p/p", [], options), "2");
  await checkSettled(t, ws, options);
});
