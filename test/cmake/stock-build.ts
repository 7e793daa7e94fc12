// Builds with Debian's rosbuild, as a package's Makefile would.
import fs from "node:fs";

const TOOLCHAIN = "-DCMAKE_TOOLCHAIN_FILE=/usr/share/ros/core/rosbuild/rostoolchain.cmake";

export async function stockConfigure(ws, name) {
  for (const folder of ["build", "bin"]) fs.mkdirSync(ws.at(name, folder), { recursive: true });
  await succeed(ws, name, ["cmake", "-Wno-dev", "-Wno-deprecated", TOOLCHAIN, ".."]);
}

export async function stockBuild(ws, ...names) {
  for (const name of names) {
    await stockConfigure(ws, name);
    await succeed(ws, name, ["make"]);
  }
}

async function succeed(ws, name, argv) {
  const { exitCode, stderr } = await ws.stock(argv, { cwd: `${name}/build` });
  if (exitCode !== 0) throw Object.assign(new Error(`stock rosbuild fails for ${name}`), { output: stderr });
}
