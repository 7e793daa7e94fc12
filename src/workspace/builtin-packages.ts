import { join } from "node:path";
import { emptyManifest } from "../manifest/manifest.js";
import { rosRoot } from "../system/places.js";
import type { Package } from "./package.js";

// The packages whose work tsbuild does itself, so that depending on one needs no ROS.

/** Parts of rosbuild, and what other build systems ask for by themselves when they need it. */
const BUILD_TOOLS = [
  ...["catkin", "gencpp", "genmsg", "genmsg_cpp", "genpy", "gtest", "message_generation", "message_runtime"],
  ...["rosboost_cfg", "rosclean", "roscreate", "rosdep", "rosdoc", "roslang", "rosmake"],
];
const RUNTIME_TOOLS = ["rosbash", "roslaunch", "rosmaster", "rostest", "rosunit"];
const OTHERS = ["cmake_modules", "roslib", "roslisp_runtime", "rospack", "rosts", "std_msgs"];

export function isBuildTool(name: string): boolean {
  return BUILD_TOOLS.includes(name) || ownPackages().some((pkg) => pkg.name === name);
}

/** Whether a package is needed only to run or test others. */
export function isRuntimeTool(name: string): boolean {
  return RUNTIME_TOOLS.includes(name);
}

export function builtinPackage(name: string, description: string, dir = join(rosRoot, "packages", name)): Package {
  return { name, dir, origin: "builtin", manifest: emptyManifest(join(dir, "manifest.xml"), description) };
}

/** These come before any others of their names, whose macros and Makefiles would be stock rosbuild's. */
export function ownPackages(): Package[] {
  return [
    builtinPackage("mk", "tsbuild's Makefile fragments", join(rosRoot, "mk")),
    builtinPackage("rosbuild", "tsbuild's CMake macros", join(rosRoot, "core", "rosbuild")),
  ];
}

/** These are used where no package has their name. */
export function replacedTools(): Package[] {
  return [...BUILD_TOOLS, ...RUNTIME_TOOLS, ...OTHERS]
    .sort()
    .map((name) => builtinPackage(name, `tsbuild's built-in ${name}`));
}
