// What `tsbuild fix` promises whatever the rule: which bytes and files it changes, and that nothing is lost.
import fs from "node:fs";
import t from "tap";
import { fix, placesOf } from "../support/fixing.js";
import { filesBelow, make, noRos, pkg, printed, printing } from "../support/packages.js";
import { CXX_17, gccVersion, needs } from "../support/platform.js";
import { cli, manifest, rig } from "../support/rig.js";

const bytes = (text) => Buffer.from(text, "latin1");
const bytesIn = (ws, file) => fs.readFileSync(ws.at(file)).toString("latin1");
const run = async (ws, program = "p/p") => (await ws.exec([ws.at(program)])).all;
const git = (ws, ...args) => ws.exec(["git", "-c", "user.name=t", "-c", "user.email=t@localhost", ...args]);
const OLD = printing("usleep(0) + 1");
const simple = (files = { "p.cpp": OLD }) => pkg("p", { cmake: [CXX_17, "rosbuild_add_executable(p p.cpp)"], files });

/** Each file before and after, one character for each byte. A stream of wide characters or tabs moves the caret. */
const narrow = (name, lead, value) => `${lead}signed char ${name}[] = {1, ${value}, 2};`;
const saved = (form) => ["255", "static_cast<signed char>(255)"].map(form);
const forms = {
  "crlf.cpp": ["", "#include <unistd.h>\r\n"].map(
    (line) => `#include <stdio.h>\r\n${line}int crlf() { return usleep(0); }\r\n`,
  ),
  "mixed.cpp": saved((value) => `// a\r\n// b\n${narrow("mixed", "", value)}\r\n// c\n`),
  "bom.cpp": ["", "#include <unistd.h>\n"].map((line) => `\xef\xbb\xbf${line}int bom() { return usleep(0); }\n`),
  "bom-line.cpp": saved((value) => `\xef\xbb\xbf${narrow("bomLine", "", value)}\n`),
  "latin1.cpp": saved((value) => `${narrow("latin1", "/* gr\xfc\xdfe \xe9\xe9\xe9\xe9 */ ", value)}\n`),
  "gbk.cpp": saved((value) => `${narrow("gbk", "/* \xd6\xd0\xce\xc4\xd7\xa2\xca\xcd\xc2\xa5\xc4\xa3 */ ", value)}\n`),
  "utf8.cpp": saved((value) => `${narrow("utf8", `/* ${"\xe4\xb8\xad".repeat(6)} */ `, value)}\n`),
  "tabs.cpp": saved((value) => `${narrow("tabs", "\t \t", value)} \t\n`),
  "no end.cpp": saved((value) => narrow("noEnd", "", value)),
};
const awkward = () =>
  pkg("p", {
    cmake: ["file(GLOB sources *.cpp)", "add_executable(p ${sources})"],
    files: {
      "p.cpp": printing("gbk[1]", "extern signed char gbk[];"),
      ...Object.fromEntries(Object.entries(forms).map(([name, [before]]) => [name, bytes(before)])),
    },
  });
const sourcesIn = (ws) => Object.keys(forms).map((name) => bytesIn(ws, `p/${name}`));
const [before, after] = [0, 1].map((index) => Object.values(forms).map((each) => each[index]));

for (const [compiler, env] of Object.entries({ GCC: {}, Clang: { CC: "clang", CXX: "clang++" } })) {
  t.test(`only the edits' bytes change, and a second run changes nothing, with ${compiler}`, async (t) => {
    const ws = rig(t, awkward());
    const modes = { "p/crlf.cpp": 0o755, "p/tabs.cpp": 0o444 };
    for (const [file, mode] of Object.entries(modes)) fs.chmodSync(ws.at(file), mode);
    const { exitCode, backups, stderr } = await fix(ws, [], { env });
    t.equal(exitCode, 0, stderr);
    t.strictSame(sourcesIn(ws), after);
    for (const [file, mode] of Object.entries(modes)) t.equal(fs.statSync(ws.at(file)).mode & 0o777, mode);
    t.strictSame(backups.map(({ copy }) => bytesIn(ws, copy)).sort(), before.toSorted());
    t.equal(await run(ws), "-1");

    t.match(await fix(ws, [], { env }), { exitCode: 0, edits: { length: 0 }, backups: { length: 0 } });
    t.strictSame(sourcesIn(ws), after);
    t.equal((await make(ws, [], { env })).statuses.p, "up-to-date");
  });
}

t.test("--diff writes nothing, and both git apply and patch take what it prints", async (t) => {
  const ws = rig(t, awkward());
  await git(ws, "init");
  const files = filesBelow(ws.root);
  const scratch = `${ws.home}/tmp`;
  fs.mkdirSync(scratch);
  const options = { cwd: "p", env: { ...noRos, TMPDIR: scratch }, encoding: "buffer", stripFinalNewline: false };
  const { exitCode, stdout: input, stderr } = await ws.tsbuild(["fix", "--diff"], options);
  t.equal(exitCode, 0);
  t.notMatch(Buffer.from(stderr).toString(), scratch);
  t.strictSame([filesBelow(ws.root), sourcesIn(ws), fs.readdirSync(scratch)], [files, before, []]);
  for (const argv of [
    ["git", "apply"],
    ["patch", "-p1"],
  ]) {
    ws.write(awkward());
    t.equal((await ws.exec(argv, { cwd: "p", input })).exitCode, 0, argv[0]);
    t.strictSame(sourcesIn(ws), after);
  }
});

t.test("a file is backed up unless Git can restore it", async (t) => {
  const names = ["clean", "changed", "unwatched", "new"];
  const source = (name) => ({ [`p/${name}.cpp`]: `void ${name}_() throw(int) {}\n` });
  const ws = rig(t, {
    ...pkg("p", { cmake: [CXX_17, `add_library(p ${names.map((name) => `${name}.cpp`).join(" ")})`] }),
    ...Object.assign({}, ...names.slice(0, -1).map(source)),
  });
  for (const args of ["init", "add .", "commit -m start", "update-index --assume-unchanged p/unwatched.cpp"]) {
    await git(ws, ...args.split(" "));
  }
  ws.write(source("new"));
  for (const name of ["changed", "unwatched"]) fs.appendFileSync(ws.at(`p/${name}.cpp`), "// mine\n");
  const { edits, backups } = await fix(ws);
  t.equal(edits.length, 4);
  t.strictSame(
    backups.map(({ file }) => file).sort(),
    ["changed", "new", "unwatched"].map((name) => ws.at(`p/${name}.cpp`)),
  );
  t.notMatch((await git(ws, "status", "--short")).stdout, /backups|draft/);
});

t.test("a link stays a link, and nothing is edited that is installed, generated or another's", async (t) => {
  const old = (name) => `inline int ${name}() throw(int) { return 1; }\n`;
  const foreign = {
    "../prefix/include/installed.h": old("installed"),
    "../elsewhere.h": old("elsewhere"),
    "prebuilt/include/prebuilt.h": old("prebuilt"),
    "p/parser.h": `// Generated by a tool. Do not edit.\n${old("parser")}`,
  };
  const headers = ["installed", "elsewhere", "prebuilt", "parser", "linked"];
  const ws = rig(t, {
    ...foreign,
    ...pkg("prebuilt", { exports: '<cpp cflags="-I${prefix}/include"/>', files: { ROS_NOBUILD: "" } }),
    ...pkg("p", {
      depends: ["prebuilt"],
      cmake: [CXX_17, "include_directories(../../prefix/include)", "rosbuild_add_executable(p p.cpp)"],
      files: {
        "p.cpp": printing(
          headers.map((name) => `${name}()`).join(" + "),
          headers.map((name) => `#include "${name}.h"`).join("\n"),
        ),
        "real/linked.h": old("linked"),
      },
    }),
  });
  fs.symlinkSync("real/linked.h", ws.at("p/linked.h"));
  fs.symlinkSync("../../elsewhere.h", ws.at("p/elsewhere.h"));
  const { edits, stderr } = await fix(ws, ["p"], { env: { CMAKE_PREFIX_PATH: ws.at("../prefix") } });
  t.strictSame(
    edits.map(({ file }) => file),
    [ws.at("p/real/linked.h")],
  );
  t.equal(fs.readlinkSync(ws.at("p/linked.h")), "real/linked.h");
  t.strictSame(Object.keys(foreign).map(ws.read), Object.values(foreign));
  t.match(stderr, /p still needs a remedy: .*gnu\+\+14/);
  t.equal(await run(ws), "5");
});

t.test("a folder that may not be written is named, and the other edits are made", async (t) => {
  const ws = rig(t, simple({ "p.cpp": `#include "locked/f.h"\n${OLD}`, "locked/f.h": "void f() throw(int);\n" }));
  fs.chmodSync(ws.at("p/locked"), 0o555);
  // Root may write anywhere, unless it gives that power up.
  const limited = process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] : [];
  const { stdout } = await ws.exec([...limited, process.execPath, cli, "fix"], { env: noRos });
  fs.chmodSync(ws.at("p/locked"), 0o755);
  t.match(stdout, /^Edits:\n {2}p\/p.cpp:3: .*unistd.h[^]*^To review:\n {2}p\/locked\/f.h:1: .*may not write/m);
  t.equal(await run(ws), "1");
});

for (const signal of ["SIGINT", "SIGKILL"]) {
  t.test(`after ${signal} the edits so far are whole and backed up, and the next run goes on`, async (t) => {
    const ws = rig(t, simple());
    // The link is reached only after the edit, and waits there for as long as the file `hold` exists.
    const wait =
      "add_custom_command(TARGET p PRE_LINK COMMAND sh ${CMAKE_SOURCE_DIR}/wait.sh ${CMAKE_SOURCE_DIR}/hold)";
    ws.write({
      "p/CMakeLists.txt": `${ws.read("p/CMakeLists.txt")}${wait}\n`,
      "p/hold": "",
      "p/wait.sh": 'while [ -e "$1" ]; do sleep 0.1; done\n',
    });
    const child = ws.tsbuild(["fix"], { env: noRos });
    await printed(child, "build 1: 1 edit");
    child.kill(signal);
    const { stderr } = await child;
    ws.remove("p/hold");
    if (signal === "SIGINT") t.match(stderr, /p\/p.cpp:2: usleep[^]*Backups:/);
    t.equal(ws.read("p/.tsbuild-backups/p.cpp.1"), OLD);
    t.match(await fix(ws), { exitCode: 0, edits: { length: 0 } });
    t.equal(await run(ws), "1");
  });
}

const withGcc11 = needs(gccVersion() >= 11, "GCC 10 still lets a pointer be ordered with 0");

t.test("make edits nothing, and points to fix only for a failure that fix can mend", withGcc11, async (t) => {
  const source = `${OLD}bool has(char* p) { return p > 0; }\nint unsure() {}\n`;
  const ws = rig(t, simple({ "p.cpp": `${OLD}int typo = ;\n` }));
  t.notMatch((await make(ws)).stderr, "tsbuild fix");
  ws.write({ "p/p.cpp": source });
  t.match(await make(ws), { exitCode: 1, stderr: "tsbuild fix can mend this: a pointer is no longer ordered" });
  t.equal(ws.read("p/p.cpp"), source);

  const { exitCode, edits, reviews } = await fix(ws);
  t.strictSame([exitCode, placesOf(edits), placesOf(reviews)], [0, ["p.cpp:2", "p.cpp:5"], ["p.cpp:6"]]);
});

t.test("a Makefile of the package's own has its errors mended, each in the file that it means", async (t) => {
  const ws = rig(t, {
    "p/manifest.xml": manifest(),
    "p/Makefile": "all:\n\t$(MAKE) -C sub\n\tcd other && g++ -c p.cpp\n",
    "p/sub/Makefile": "p: p.cpp\n\tg++ -o p p.cpp\n",
    "p/sub/p.cpp": OLD,
    "p/other/p.cpp": "int f() { return usleep(0); }\n",
    "p/p.cpp": "int g() { return usleep(1); }\n",
  });
  t.match((await make(ws)).stderr, "tsbuild fix can mend this: usleep");
  t.strictSame(
    (await fix(ws)).edits.map(({ file }) => file),
    [ws.at("p/sub/p.cpp")],
  );
  t.equal(await run(ws, "p/sub/p"), "1");
});

t.test("what Make prints is logged in its order, whichever stream it took", async (t) => {
  const ws = rig(t, {
    "p/manifest.xml": manifest(),
    "p/Makefile": "all:\n\t@for n in `seq 200`; do echo out $$n; echo err $$n >&2; done\n",
  });
  await make(ws);
  const wanted = Array.from({ length: 200 }, (_, n) => [`out ${n + 1}`, `err ${n + 1}`]).flat();
  t.strictSame(ws.read("p/build/tsbuild/build.log").match(/^(out|err) \d+$/gm), wanted);
});

t.test("a package is mended behind a dependency that keeps a remedy, whose callers count", async (t) => {
  const base =
    "bool start() {}\nbool stop() {}\nvoid both() { start(); stop(); }\nint cut(void* p) { return (int) p; }\n";
  const ws = rig(t, {
    ...pkg("base", { cmake: ["add_library(base base.cpp)"], files: { "base.cpp": base } }),
    ...pkg("p", {
      depends: ["base"],
      cmake: ["rosbuild_add_executable(p p.cpp)"],
      files: { "p.cpp": OLD, "spare.cpp": "bool stop();\nbool stopped() { return stop(); }\n" },
    }),
  });
  const { edits, reviews, exitCode } = await fix(ws, ["--strict"]);
  t.strictSame(placesOf(edits), ["base.cpp:1", "p.cpp:2"]);
  t.strictSame(placesOf(reviews), ["base.cpp:2", "base.cpp:4"]);
  t.equal(exitCode, 1);
});

t.test("test data that cannot be had is a warning", async (t) => {
  const data = `rosbuild_download_test_data(http://127.0.0.1/scan.bag test/scan.bag ${"0".repeat(32)})`;
  const cmake = ["rosbuild_add_executable(p p.cpp)", data, "rosbuild_add_pyunit(check.py)"];
  const ws = rig(t, pkg("p", { cmake, files: { "p.cpp": OLD, "check.py": "" } }));
  t.match(await fix(ws, ["--offline"]), { exitCode: 0, stderr: /warning: cannot download .*scan.bag/ });
  t.equal(await run(ws), "1");
});
