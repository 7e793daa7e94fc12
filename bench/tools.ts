// How each tool is started. All of them get two jobs.
import { fileURLToPath } from "node:url";
import { catkinForm, floorForm, rosbuildForm, type Form } from "./forms.js";
import type { Launch, Site } from "./site.js";

export const JOBS = 2;

export const BUILDERS = ["tsbuild", "rosmake", "catkin-build", "catkin_make", "floor"] as const;
export const TOOLS = [...BUILDERS, "rospack", "rostest", "node"] as const;

export type Builder = (typeof BUILDERS)[number];
export type Tool = (typeof TOOLS)[number];

export const cli = fileURLToPath(new URL("../dist/cli.js", import.meta.url));

const BUILD_TYPE = "-DCMAKE_BUILD_TYPE=RelWithDebInfo";

export function tsbuild(...args: string[]): Launch {
  return { argv: [process.execPath, cli, ...args] };
}

/** One of Debian's ROS tools, in the environment that they need. */
export function stock({ root }: Site, argv: readonly string[], env: Launch["env"] = {}): Launch {
  return {
    argv,
    env: { ROS_ROOT: "/usr/share/ros", CMAKE_PREFIX_PATH: "/usr", ROS_PACKAGE_PATH: `${root}:/usr/share`, ...env },
  };
}

export const builders: Readonly<Record<Builder, { form: Form; launch: (site: Site) => Launch }>> = {
  tsbuild: { form: rosbuildForm, launch: () => tsbuild("make", `-j${JOBS}`) },
  rosmake: {
    form: rosbuildForm,
    launch: (site) => {
      // rosmake has no shared budget, so the jobs go to packages where there are several, and else to Make.
      const threads = Math.min(JOBS, site.workload.length);
      const names = site.workload.map(({ name }) => name);
      return stock(site, ["rosmake", `--threads=${threads}`, ...names], { ROS_PARALLEL_JOBS: `-j${JOBS / threads}` });
    },
  },
  "catkin-build": {
    form: catkinForm,
    launch: (site) =>
      stock(site, ["catkin", "build", `-j${JOBS}`, `-p${JOBS}`, "--no-status", "--no-notify", BUILD_TYPE]),
  },
  catkin_make: {
    form: catkinForm,
    launch: (site) => stock(site, ["catkin_make", "--use-ninja", `-j${JOBS}`, BUILD_TYPE]),
  },
  floor: { form: floorForm, launch: () => ({ argv: ["ninja", `-j${JOBS}`] }) },
};
