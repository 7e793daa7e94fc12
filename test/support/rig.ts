// Writes a workspace into a temporary folder and runs the built command in it.
import { execa } from "execa";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import processOnSpawn from "process-on-spawn";

// tap would load its own hooks into every Node that a test starts. The command must run as it does for users.
processOnSpawn.removeAllListeners();

export const project = fileURLToPath(new URL("../..", import.meta.url));
export const cli = path.join(project, "dist/cli.js");

/** A manifest.xml with these dependencies and this content of its export element. */
export function manifest(depends = [], exports = "") {
  const lines = depends.map((name) => `  <depend package="${name}"/>\n`).join("");
  return `<package>\n  <description>A test package</description>\n  <author>tsbuild</author>\n  <license>MIT</license>\n${lines}  <export>${exports}</export>\n</package>\n`;
}

/** A CMakeLists.txt with rosbuild's usual opening lines, followed by these. */
export function cmakeLists(...lines) {
  const opening = [
    "cmake_minimum_required(VERSION 2.4.6)",
    "include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)",
    "rosbuild_init()",
  ];
  return [...opening, ...lines, ""].join("\n");
}

/** Files map a relative path to content; content that starts with `#!` is made executable. */
export function rig(t, files = {}) {
  const base = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tsbuild-test-")));
  t.teardown(() => fs.rmSync(base, { recursive: true, force: true }));
  const root = path.join(base, "ws");
  const home = path.join(base, "home");
  for (const folder of [root, home]) fs.mkdirSync(folder);

  /** Nothing of the developer's own ROS set-up reaches a test. */
  const env = {
    PATH: `${path.dirname(process.execPath)}:/usr/bin:/bin`,
    HOME: home,
    LANG: "C.UTF-8",
    ROS_HOSTNAME: "127.0.0.1",
    ROS_PACKAGE_PATH: root,
    // Hints leave out the Debian packages that dpkg has installed, which differ between machines.
    DPKG_ADMINDIR: path.join(base, "dpkg"),
    // Shared, so that each test need not detect the compiler again.
    TSBUILD_CACHE_DIR: path.join(project, ".tap/cache"),
    TSBUILD_BUILD_DIR: path.join(home, "builds"),
  };
  const stockEnv = {
    ROS_ROOT: "/usr/share/ros",
    CMAKE_PREFIX_PATH: "/usr",
    ROS_HOME: path.join(home, ".ros"),
    ROS_PACKAGE_PATH: `${root}:/usr/share`,
  };

  const at = (...parts) => path.resolve(root, ...parts);
  /** Starts a program; await it for `exitCode`, `stdout`, `stderr` and `all`. `cwd` is relative to the workspace. */
  const exec = ([program, ...args], { cwd = ".", env: extra = {}, ...options } = {}) =>
    execa(program, args, {
      cwd: at(cwd),
      env: { ...env, ...extra },
      extendEnv: false,
      reject: false,
      all: true,
      ...options,
    });
  const write = (entries) => {
    for (const [name, content] of Object.entries(entries)) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), content, { mode: String(content).startsWith("#!") ? 0o755 : 0o644 });
    }
  };
  write(files);

  return {
    root,
    home,
    env,
    at,
    write,
    exec,
    read: (name) => fs.readFileSync(at(name), "utf8"),
    exists: (name) => fs.existsSync(at(name)),
    remove: (name) => fs.rmSync(at(name), { recursive: true }),
    /** Copies a folder of examples/ into the workspace, less what a build in place has left there. */
    addExample: (name) =>
      fs.cpSync(path.join(project, "examples", name), at(name), {
        recursive: true,
        filter: (source) => !/^(build|bin|lib|msg_gen|srv_gen|\.tsbuild~)$/.test(path.basename(source)),
      }),
    tsbuild: (args, options) => exec([process.execPath, cli, ...args], options),
    /** Runs one of Debian's ROS tools, in the environment that they need. */
    stock: (argv, options = {}) => exec(argv, { ...options, env: { ...stockEnv, ...options.env } }),
  };
}
