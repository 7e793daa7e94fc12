// The packages that are timed, described apart from any build system. forms.ts adds the build files.

export type Files = Readonly<Record<string, string>>;

export interface Program {
  readonly name: string;
  readonly source: string;
  /** What it prints. A node has none, since it needs a master. */
  readonly prints?: string;
}

export interface PackageSpec {
  readonly name: string;
  /** Packages of the same workload. */
  readonly siblings: readonly string[];
  readonly installed: readonly string[];
  readonly librarySources: readonly string[];
  readonly programs: readonly Program[];
  readonly files: Files;
}

export type Workload = readonly PackageSpec[];

const LAYER = 5;

export const WORKLOAD_NAMES = "layered-N, chain-6, decayed-8, sound-8, messages, robot, rostest";

export function workloadNamed(name: string): Workload | undefined {
  const size = /^layered-([1-9]\d*)$/.exec(name)?.[1];
  if (size !== undefined) return times(Number(size), layeredPackage);
  if (name === "chain-6") return times(6, chainPackage);
  if (name === "decayed-8" || name === "sound-8") return [eightSources(name === "decayed-8")];
  if (name === "messages") return [messagePackage()];
  if (name === "robot") return times(8, robotPackage);
  return name === "rostest" ? [rostestPackage()] : undefined;
}

/** The names of a package's messages or services. */
export function interfacesOf({ files }: PackageSpec, kind: "msg" | "srv"): string[] {
  return Object.keys(files).flatMap((path) => new RegExp(`^${kind}/(\\w+)\\.${kind}$`).exec(path)?.[1] ?? []);
}

/** The source of a layered package's program, which prints its library's sum plus `offset`. */
export function layeredMain(name: string, offset: number): string {
  return `#include <cstdio>
#include <${name}/${name}.h>

int main() { std::printf("%d\\n", ${name}::sum() + ${offset}); }
`;
}

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function spec(name: string, parts: Partial<PackageSpec>): PackageSpec {
  return { name, siblings: [], installed: [], librarySources: [], programs: [], files: {}, ...parts };
}

function layeredPackage(index: number): PackageSpec {
  const nameOf = (each: number): string => `part${each}`;
  const name = nameOf(index);
  const layerBelow = index - (index % LAYER) - LAYER;
  const below = layerBelow < 0 ? [] : [index, index + 1].map((each) => layerBelow + (each % LAYER));
  const used = [index, ...below];
  return spec(name, {
    siblings: below.map(nameOf),
    librarySources: ["src/id.cpp", "src/sum.cpp"],
    programs: [{ name: `${name}_main`, source: "src/main.cpp", prints: String(used.reduce((a, b) => a + b)) }],
    files: {
      [`include/${name}/${name}.h`]: `#pragma once\n\nnamespace ${name} {\nint id();\nint sum();\n}\n`,
      "src/id.cpp": `#include <${name}/${name}.h>\n\nint ${name}::id() { return ${index}; }\n`,
      "src/sum.cpp": `#include <vector>
${used.map((each) => `#include <${nameOf(each)}/${nameOf(each)}.h>`).join("\n")}

int ${name}::sum() {
  const std::vector<int> ids{${used.map((each) => `${nameOf(each)}::id()`).join(", ")}};
  int total = 0;
  for (int each : ids) total += each;
  return total;
}
`,
      "src/main.cpp": layeredMain(name, 0),
    },
  });
}

function slowSource(name: string): string {
  return `#include <regex>

bool ${name}(const char* text) { return std::regex_match(text, std::regex("${name}[0-9]+")); }
`;
}

function chainPackage(index: number): PackageSpec {
  const name = `link${index}`;
  return spec(name, {
    siblings: index === 0 ? [] : [`link${index - 1}`],
    librarySources: ["src/match.cpp"],
    files: { [`include/${name}/${name}.h`]: `bool ${name}(const char* text);\n`, "src/match.cpp": slowSource(name) },
  });
}

function eightSources(isDecayed: boolean): PackageSpec {
  const files = {
    ...Object.fromEntries(times(6, (index) => [`src/slow${index}.cpp`, slowSource(`slow${index}`)] as const)),
    "src/tiny_sleep.cpp": `${isDecayed ? "" : "#include <unistd.h>\n\n"}void nap() { usleep(1); }\n`,
    "src/tiny_throw.cpp": `void refuse() ${isDecayed ? "throw(int) " : ""}{ throw 1; }\n`,
  };
  return spec("eight", { librarySources: Object.keys(files), files });
}

function messagePackage(): PackageSpec {
  const message = (index: number): [string, string] => [
    `msg/Report${index}.msg`,
    `Header header\ngeometry_msgs/Pose[] poses\nstring label\n${index === 0 ? "" : "Report0 first\n"}`,
  ];
  const service = (index: number): [string, string] => [
    `srv/Query${index}.srv`,
    `string label\n---\nReport${index} report\n`,
  ];
  return spec("reports", {
    installed: ["roscpp", "rospy", "std_msgs", "geometry_msgs"],
    files: Object.fromEntries([...times(40, message), ...times(10, service)]),
  });
}

function robotPackage(index: number): PackageSpec {
  const name = `limb${index}`;
  const parent = index === 0 ? undefined : `limb${(index - 1) >> 1}`;
  return spec(name, {
    siblings: parent ? [parent] : [],
    installed: ["roscpp", "rospy", "std_msgs"],
    programs: ["talker", "listener"].map((role) => ({ name: `${name}_${role}`, source: `src/${role}.cpp` })),
    files: {
      "msg/State.msg": "Header header\nfloat64[] positions\n",
      "msg/Command.msg": `float64 speed\n${parent ? `${parent}/State parent\n` : ""}`,
      "src/talker.cpp": `#include <ros/ros.h>
#include <${name}/State.h>

int main(int argc, char** argv) {
  ros::init(argc, argv, "talker");
  ros::NodeHandle node;
  ros::Publisher states = node.advertise<${name}::State>("state", 1);
  for (ros::Rate rate(10); ros::ok(); rate.sleep()) states.publish(${name}::State());
}
`,
      "src/listener.cpp": `#include <ros/ros.h>
#include <${name}/Command.h>

static void obey(const ${name}::Command& command) { ROS_INFO("speed %f", command.speed); }

int main(int argc, char** argv) {
  ros::init(argc, argv, "listener");
  ros::NodeHandle node;
  ros::Subscriber commands = node.subscribe("command", 1, obey);
  ros::spin();
}
`,
    },
  });
}

function rostestPackage(): PackageSpec {
  return spec("trivial", {
    installed: ["rospy", "rostest"],
    files: {
      "test/trivial.test": `<launch>\n  <test test-name="trivial" pkg="trivial" type="trivial.py"/>\n</launch>\n`,
      "test/trivial.py": `#!/usr/bin/env python3
import pathlib
import unittest

import rostest


class Trivial(unittest.TestCase):
    def test_runs(self):
        pathlib.Path(__file__).with_name("ran").touch()


rostest.rosrun("trivial", "trivial", Trivial)
`,
    },
  });
}
