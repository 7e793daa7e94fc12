// Small packages that many tests start from.
import fs from "node:fs";
import path from "node:path";
import { cmake4, withCmake4 } from "./platform.js";
import { cmakeLists, manifest } from "./rig.js";

/** The system's CMake 3, and CMake 4 from npm. Where that cannot start, platforms/left-out.test.ts says so. */
export const cmakes = { "CMake 3": "/usr/bin/cmake", ...(withCmake4.skip ? {} : { "CMake 4": cmake4 }) };

/** Hides installed ROS, as on a machine that has none. */
export const noRos = { TSBUILD_PREFIXES: "" };

export const MAIN = "int main() { return 0; }\n";

/** A C program that prints an integer expression. */
export function printing(expression, preamble = "") {
  return `#include <stdio.h>\n${preamble}\nint main() { printf("%d", ${expression}); return 0; }\n`;
}

/** The files of a package, with its name in front of each. */
export function pkg(name, { depends = [], exports = "", cmake = [], files = {} } = {}) {
  const all = { "manifest.xml": manifest(depends, exports), "CMakeLists.txt": cmakeLists(...cmake), ...files };
  return Object.fromEntries(Object.entries(all).map(([file, content]) => [`${name}/${file}`, content]));
}

export function libraryExport(name, cflags = "") {
  return `<cpp cflags="-I\${prefix}/include ${cflags}" lflags="-L\${prefix}/lib -Wl,-rpath,\${prefix}/lib -l${name}"/>`;
}

/** `base` exports a header and a library; `app` prints `BASE + base()`, which is 11. */
export function baseAndApp() {
  return {
    ...pkg("base", {
      exports: libraryExport("base"),
      cmake: ["rosbuild_add_library(base base.c)"],
      files: { "include/base.h": "#define BASE 10\nint base(void);\n", "base.c": "int base(void) { return 1; }\n" },
    }),
    ...pkg("app", {
      depends: ["base"],
      cmake: ["rosbuild_add_executable(app app.c)"],
      files: { "app.c": printing("BASE + base()", "#include <base.h>") },
    }),
  };
}

/** Runs `tsbuild make --json`, and adds each package's entry and status by name. */
export async function make(ws, args = [], options = {}) {
  const result = await ws.tsbuild(["make", "--json", ...args], { ...options, env: { ...noRos, ...options.env } });
  const packages = result.stdout ? JSON.parse(result.stdout).packages : [];
  return {
    ...result,
    packages: Object.fromEntries(packages.map((entry) => [entry.name, entry])),
    statuses: Object.fromEntries(packages.map(({ name, status }) => [name, status])),
  };
}

/** Builds, then gives what a built program prints, or else what went wrong. */
export async function makeAndRun(ws, program, args = [], options = {}) {
  const built = await make(ws, args, options);
  return built.exitCode === 0 ? (await ws.exec([ws.at(program)])).all : built.stderr;
}

/** Every file and link below a folder. */
export function filesBelow(folder) {
  return fs
    .readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)))
    .sort();
}

/** Resolves once a running command has printed this, and rejects if it ends without having done so. */
export function printed(child, text) {
  return new Promise((resolve, reject) => {
    let seen = "";
    child.all.on("data", (chunk) => (seen += chunk).includes(text) && resolve());
    child.then(() => reject(new Error(`it ended without printing "${text}":\n${seen}`)), reject);
  });
}
