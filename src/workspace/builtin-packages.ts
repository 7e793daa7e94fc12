import { join } from "node:path";
import { emptyManifest } from "../manifest/manifest.js";
import { rosRoot } from "../system/places.js";
import type { Package } from "./package.js";

/** Packages whose work tsbuild does itself, so that depending on one needs no ROS. */
const REPLACED_TOOLS = [
  "catkin",
  "cmake_modules",
  "gencpp",
  "genmsg",
  "genmsg_cpp",
  "genpy",
  "gtest",
  "message_generation",
  "message_runtime",
  "rosbash",
  "rosboost_cfg",
  "rosclean",
  "roscreate",
  "rosdep",
  "rosdoc",
  "roslang",
  "roslaunch",
  "roslib",
  "roslisp_runtime",
  "rosmake",
  "rosmaster",
  "rospack",
  "rostest",
  "rosts",
  "rosunit",
  "std_msgs",
];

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
  return REPLACED_TOOLS.map((name) => builtinPackage(name, `tsbuild's stand-in for ${name}`));
}
