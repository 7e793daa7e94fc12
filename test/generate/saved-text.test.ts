import fc from "fast-check";
import fs from "node:fs";
import t from "tap";
import { readSaved, saveLike } from "../../src/generate/saved-text.js";
import { cmakeLists, manifest, rig } from "../support/rig.js";

const bytes = (text) => Buffer.from(text, "latin1");
/** GBK, some of which is also UTF-8; Shift-JIS that ends in a backslash; a no-break space; a surrogate's UTF-8. */
const foreign = "\xd7\xf3\xc2\xa0\xc3\xa9 \x95\x5c \xa0 \xed\xb2\x80 x";

t.test("any bytes come back, and an edit changes its own line only", async (t) => {
  const ws = rig(t);
  const line = fc.string({ unit: fc.constantFrom(..."a \x80\xa0\xc3\xa9\xe2\xed\xf0\x9f\x92\xff"), maxLength: 6 });
  const lines = fc.array(fc.tuple(line, fc.constantFrom("\n", "\r\n")), { maxLength: 6 });
  const file = fc.tuple(fc.constantFrom("", "\xef\xbb\xbf"), lines, fc.constantFrom("\n", "\r\n", "\r"), lines, line);
  for (const [bom, before, end, after, last] of fc.sample(file, { seed: 4, numRuns: 300 })) {
    const build = (word) => bytes(`${bom}#${before.flat().join("")}${word}${end}#${after.flat().join("")}${last}`);
    ws.write({ f: build("OLD") });
    const text = readSaved(ws.at("f"));
    t.strictSame(
      [saveLike(build("OLD"), text), saveLike(build("OLD"), text.replace("OLD", "NEW"))],
      ["OLD", "NEW"].map(build),
    );
  }
});

t.test("a migration changes only what it means to, in every kind of file", async (t) => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  const source = (include, call) =>
    bytes(
      `\xef\xbb\xbf#include ${include} // ${foreign}\r\n/*\n#include "msg_gen/cpp/include/arm/A.h"\r\n*/\n` +
        `const char* s = R"-(\n#include "msg_gen/cpp/include/arm/A.h"\n)-" "a.get_x_size()";\r\nint n = a.${call}();`,
    );
  const config = (load, module) =>
    bytes(
      `# coding: gbk\r\n${load}from dynamic_reconfigure.${module} import *\r\nd = "parameter_generator ${foreign}"\r\n`,
    );
  const plugins = (name) => utf16(`<!-- <library path="lib/libplug"> 左 -->\r\n<library  path = 'lib/lib${name}'/>`);
  const extra = (command) => bytes(`# ${foreign}\r\n\r\n\r\nset(A "ROS_BUILD_TYPE")\n${command} ( B )\r\n\n\n`);
  const files = {
    "a.cpp": [source('"msg_gen/cpp/include/arm/A.h"', "get_x_size"), source("<arm/A.h>", "x.size")],
    "cfg/A.cfg": [
      config("import roslib; roslib.load_manifest('arm')\r\n", "parameter_generator"),
      config("", "parameter_generator_catkin"),
    ],
    "plugins.xml": [plugins("plug"), plugins("arm_plug")],
    "extra.cmake": [
      extra("rosbuild_check_for_vm"),
      Buffer.concat([bytes("# Migrated from rosbuild by tsbuild.\r\n"), extra("check_for_vm")]),
    ],
    "plain.cmake": [extra("message"), extra("message")],
  };
  const top = cmakeLists(
    `# ${foreign}`,
    "rosbuild_genmsg()",
    "gencfg()",
    "include(extra.cmake)",
    "include(plain.cmake)",
  );
  for (const [args, folder] of [
    [["--out", "../out"], "../out"],
    [["--force"], "arm"],
  ]) {
    const ws = rig(t, {
      ...Object.fromEntries(Object.entries(files).map(([file, [before]]) => [`arm/${file}`, before])),
      "arm/CMakeLists.txt": bytes(`\xef\xbb\xbf${top}rosbuild_add_library(plug a.cpp)`.replaceAll("\n", "\r\n")),
      "arm/msg/A.msg": "int32[] x\n",
      "arm/manifest.xml": manifest(),
      "leg/manifest.xml": manifest(),
      "leg/CMakeLists.txt": cmakeLists("rosbuild_add_library(plug a.c)"),
    });
    for (const file of Object.keys(files)) fs.chmodSync(ws.at("arm", file), 0o660);
    const generate = (...more) => ws.tsbuild(["generate", "arm", "--format", "catkin", ...args, ...more]);
    t.match(await generate(), { exitCode: 0 });
    for (const [file, [, after]] of Object.entries(files)) {
      t.equal(fs.readFileSync(ws.at(folder, file), "latin1"), after.toString("latin1"), file);
      t.equal(fs.statSync(ws.at(folder, file)).mode & 0o777, 0o660);
    }
    const result = fs.readFileSync(ws.at(folder, "CMakeLists.txt"), "latin1");
    t.ok(result.startsWith("\xef\xbb\xbf# Migrated") && result.includes(`# ${foreign}\r\n`));
    t.notMatch(result, /[^\r]\n|\n$/);
    t.match(await generate("--check"), { exitCode: 0 });
  }
});

t.test("a guessed encoding is told where it reaches the result", async (t) => {
  const spec = '{"version": 1,\n"executables": [{"name": "a", "sources": ["a.c"], "definitions": ["A=\xe9"]}]}';
  const ws = rig(t, {
    "arm/manifest.xml": bytes(manifest().replace("tsbuild", "Ren\xe9")),
    "arm/tsbuild.json": bytes(spec),
    "arm/a.c": "",
  });
  const { stderr } = await ws.tsbuild(["generate", "arm", "--format", "cmake"]);
  t.match(stderr, /tsbuild.json(:\d+)?: warning: the file is not UTF-8/);
  t.match(stderr, /manifest.xml(:\d+)?: warning: .*UTF-8/);
});
