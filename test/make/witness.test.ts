// strace sees the system calls themselves, so it is a witness that owes nothing to the way tsbuild observes a build.
import fs from "node:fs";
import path from "node:path";
import t from "tap";
import { checkSettled } from "../support/edits.js";
import { cmakes, make, noRos, pkg, printing } from "../support/packages.js";
import { cli, rig } from "../support/rig.js";

const files = {
  "prefix/bin/tool": "#!/bin/sh\n",
  "prefix/include/found.h": "#define FOUND 1\n",
  "prefix/lib/pkgconfig/part.pc": "Name: part\nDescription: A part\nVersion: 1\n",
  "prefix/share/Gadget/GadgetConfig.cmake": "set(gadget 1)",
  "prefix/lib/libscript.so": "/* A linker script. */\n",
  "outside/outside.h": "",
  ...pkg("p", {
    cmake: [
      "list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)",
      "include(Settings)",
      "include(absent.cmake OPTIONAL)",
      "find_package(Own)",
      "find_package(Gadget CONFIG)",
      "find_package(PkgConfig)",
      "pkg_check_modules(PART part)",
      "find_program(TOOL tool)",
      "find_path(FOUND found.h)",
      "find_file(NO_FILE absent.h)",
      "find_library(SCRIPT script)",
      "file(GLOB sources src/*.c)",
      "file(GLOB_RECURSE data data/*.txt)",
      "aux_source_directory(more sources)",
      "file(READ read.txt text)",
      "file(STRINGS strings.txt text)",
      "file(MD5 ${PROJECT_SOURCE_DIR}/summed.txt text)",
      "file(COPY copied.txt DESTINATION ${PROJECT_BINARY_DIR})",
      "file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/generated.txt INPUT ${PROJECT_SOURCE_DIR}/generated.in)",
      "if(EXISTS ${PROJECT_SOURCE_DIR}/marker AND NOT IS_DIRECTORY ${PROJECT_SOURCE_DIR}/folder)",
      "  get_filename_component(real ${PROJECT_SOURCE_DIR}/marker REALPATH)",
      "endif()",
      "configure_file(config.h.in config.h)",
      "try_compile(WORKS ${PROJECT_BINARY_DIR}/try ${PROJECT_SOURCE_DIR}/try.c)",
      "add_subdirectory(sub)",
      "add_custom_command(OUTPUT made.h COMMAND python3 ${PROJECT_SOURCE_DIR}/make.py)",
      "include_directories(${PROJECT_BINARY_DIR} ${FOUND} ../outside ../nowhere)",
      "link_directories(${PROJECT_SOURCE_DIR}/../prefix/lib ${PROJECT_SOURCE_DIR}/../outside)",
      "rosbuild_add_executable(p ${sources} made.h)",
      "target_link_libraries(p script sub)",
    ],
    files: {
      ...Object.fromEntries(
        [
          ...["cmake/Settings.cmake", "cmake/FindOwn.cmake", "data/deep/a.txt", "more/more.c", "sub/sub.c", "marker"],
          ...["read.txt", "strings.txt", "summed.txt", "copied.txt", "generated.in", "config.h.in", "made.in", "try.h"],
        ].map((name) => [name, "\n"]),
      ),
      "try.c": '#include "try.h"\nint main() { return 0; }\n',
      "make.py": "import os, shutil\nshutil.copy(os.path.dirname(__file__) + '/made.in', 'made.h')\n",
      "sub/CMakeLists.txt": "rosbuild_add_library(sub sub.c)",
      "src/p.c": printing(
        "FOUND",
        ["config", "made", "found", "outside"].map((name) => `#include "${name}.h"`).join("\n"),
      ),
    },
  }),
};

const CALL = /^(\w+)\((?:(?:AT_FDCWD|\d+)(?:<([^>]*)>)?, )?"([^"]*)"(.*)\) += (-?\d+)/;
const WRITES = /^(mkdir|rename|unlink|rmdir|symlink|link|creat|chmod|fchmod|utime)/;

/** What CMake, Ninja and their descendants did with paths, from the file that strace writes for each process. */
function witnessed(folder, start) {
  const seen = { read: new Set(), listed: new Set(), present: new Set(), absent: new Set(), written: new Set() };
  const visit = (id, cwd, counts) => {
    for (const line of fs.readFileSync(`${folder}/trace.${id}`, "utf8").split("\n")) {
      const child = /^(?:clone3?|v?fork)\(.* = (\d+)$/.exec(line)?.[1];
      if (child) visit(child, cwd, counts);
      const [, call, from = cwd, name, rest, result] = CALL.exec(line) ?? [];
      if (!name) continue;
      const file = path.resolve(from, name);
      if (call === "chdir" && result === "0") cwd = file;
      counts ||= call === "execve" && /\/(cmake|ninja)$/.test(name);
      if (!counts) continue;
      if (WRITES.test(call) || /O_WRONLY|O_RDWR/.test(rest)) seen.written.add(file);
      else if (line.includes("ENOENT")) seen.absent.add(file);
      else if (rest.includes("O_DIRECTORY")) seen.listed.add(file);
      else seen[/^(open|execve)/.test(call) ? "read" : "present"].add(file);
    }
  };
  const isFirst = (name) => fs.readFileSync(`${folder}/${name}`, "utf8").includes(`"${cli}", "make"`);
  visit(fs.readdirSync(folder).find(isFirst).split(".")[1], start, false);
  return seen;
}

for (const [name, cmake] of Object.entries(cmakes)) {
  t.test(`a change to whatever strace sees ${name} and its build look at makes the package stale`, async (t) => {
    const ws = rig(t, files);
    const searched = { CMAKE_PREFIX_PATH: ws.at("prefix"), PKG_CONFIG_PATH: ws.at("prefix/lib/pkgconfig") };
    const options = { env: { ...noRos, ...searched, TSBUILD_CMAKE: cmake, CCACHE_DISABLE: "1" } };
    // Compilers are detected once for all packages, and what that looks at is no input of this one.
    await make(rig(t, pkg("first")), [], options);
    const traces = `${ws.home}/traces`;
    fs.mkdirSync(traces);
    const strace = [
      "strace",
      "-ff",
      "-y",
      "-s",
      "4096",
      "--seccomp-bpf",
      "-e",
      "%file,%process",
      "-o",
      `${traces}/trace`,
    ];
    const built = await ws.exec([...strace, process.execPath, cli, "make"], options);
    t.equal(built.exitCode, 0, built.all);
    await checkSettled(t, ws, options);

    const seen = witnessed(traces, ws.root);
    const isInput = (file) =>
      file.startsWith(`${ws.root}/`) && !/\/(\.tsbuild~|build\/tsbuild)(\/|$)/.test(file) && !seen.written.has(file);
    const inputs = (kind) => [...seen[kind]].filter(isInput).map((file) => path.relative(ws.root, file));
    const reasons = async () => (await make(ws, ["--dry-run"], options)).packages.p.reasons.join("\n");
    const isFile = (file) => ws.exists(file) && fs.statSync(ws.at(file)).isFile();

    // The first part of a path that is missing stands for all below it.
    const firstMissing = (file) => (ws.exists(path.dirname(file)) ? file : firstMissing(path.dirname(file)));
    const absent = new Set(inputs("absent").flatMap((file) => (ws.exists(file) ? [] : firstMissing(file))));
    const rounds = [
      ["a new file in each listed folder", inputs("listed").map((folder) => `${folder}/new`), "p/data/deep/new"],
      ["each that was looked for in vain", [...absent], "outside/stdio.h"],
    ];
    for (const [title, paths, example] of rounds) {
      for (const file of paths) ws.write({ [file]: "" });
      const given = await reasons();
      t.ok(paths.includes(example), `the witness saw ${example}`);
      t.strictSame(
        paths.filter((file) => !given.includes(`${file} is new`)),
        [],
        `${title}, of ${paths.length}`,
      );
      for (const file of paths) ws.remove(file);
    }

    const read = inputs("read").filter(isFile);
    const probed = inputs("present").filter((file) => isFile(file) && !read.includes(file));
    t.ok(
      ["p/try.h", "p/made.in", "prefix/lib/libscript.so"].every((file) => read.includes(file)) &&
        probed.includes("p/marker"),
    );
    for (const file of read) fs.appendFileSync(ws.at(file), "\n");
    for (const file of probed) ws.remove(file);
    const given = await reasons();
    t.strictSame(
      read.filter((file) => !given.includes(`${file} changed`)),
      [],
      `each file that was read, of ${read.length}`,
    );
    t.strictSame(
      probed.filter((file) => !given.includes(`${file} is gone`)),
      [],
      `each that was probed, of ${probed.length}`,
    );
  });
}
