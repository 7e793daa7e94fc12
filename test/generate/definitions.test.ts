import fc from "fast-check";
import t from "tap";
import { newestCmake } from "../support/platform.js";
import { manifest, rig } from "../support/rig.js";
import { catkinMake, cmakeInstall, generateAll, succeeds } from "./stock-tools.js";

const pieces = [
  ..."a \"';\\$#[]()<>{}%&|*?~`!=,é左",
  ...["$(HOME)", "${HOME}", "$ENV{HOME}", "$<1:x>", "@CMAKE_VERSION@", "${CMAKE_SOURCE_DIR}", "  ", "\t"],
  ...["ROS_BUILD_TYPE", "Eigen_FOUND", "-std=c++98", "-Werror", "SHELL:", "$<TARGET_FILE:app>"],
];
const texts = [...pieces, ...fc.sample(fc.string({ unit: fc.constantFrom(...pieces) }), { seed: 5, numRuns: 120 })];
const definitions = [
  ...texts.map((text, index) => `T${index}=${JSON.stringify(text)}`),
  ...["TWICE=2 *", "OPEN=[", "CLOSE=]", "HASH='#'", "END=;", "EMPTY=", "ONE"],
];
const described = {
  "p/manifest.xml": manifest(),
  "p/tsbuild.json": JSON.stringify({ version: 1, executables: [{ name: "app", sources: ["a.c"], definitions }] }),
  "p/a.c": `#include <stdio.h>
    const char* texts OPEN CLOSE = { ${texts.map((_, index) => `T${index}`).join(", ")} } END
    int main(void) {
      for (int i = 0; i < ${texts.length}; i++) printf("%s\\n", texts[i]);
      printf("%d%c", TWICE (ONE) EMPTY, HASH);
    }\n`,
};

const make = (env) => async (t, ws) => {
  await succeeds(t, ws.tsbuild(["make", "p"], { env }), "builds");
  return ws.at("p/bin");
};
const builders = {
  "tsbuild make": make({}),
  "tsbuild make, with the newest CMake": make({ TSBUILD_CMAKE: newestCmake }),
  async "stock rosbuild"(t, ws) {
    const { out } = await generateAll(t, ws, "rosbuild");
    const env = { ROS_PACKAGE_PATH: `${out}/src:/usr/share` };
    await succeeds(t, ws.stock(["make"], { cwd: `${out}/src/p`, env }), "builds");
    return `${out}/src/p/bin`;
  },
  async cmake(t, ws) {
    const { out } = await generateAll(t, ws, "cmake");
    return `${(await cmakeInstall(t, ws, out, ["p"], newestCmake)).prefix}/bin`;
  },
  async catkin(t, ws) {
    const { out } = await generateAll(t, ws, "catkin");
    await catkinMake(t, ws, out);
    return `${out}/devel/lib/p`;
  },
};

for (const [name, build] of Object.entries(builders)) {
  t.test(`definitions reach the compiler as written: ${name}`, async (t) => {
    const ws = rig(t, described);
    const { stdout } = await ws.exec([`${await build(t, ws)}/app`]);
    t.strictSame(stdout.split("\n"), [...texts, "2#"]);
  });
}
