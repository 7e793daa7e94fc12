// The files of cmake/templates/ that a migrated package receives, for what its format has no command for.
import { join } from "node:path";
import { rosRoot } from "../../../system/places.js";
import { readText } from "../../../system/text.js";

const helpers = [
  { file: "PackagePaths.cmake", commands: ["find_package_path"], needs: [] },
  { file: "Downloads.cmake", commands: ["download_file", "unpack_file"], needs: [] },
  { file: "InnerProjects.cmake", commands: ["build_inner_library"], needs: [] },
  { file: "MachineChecks.cmake", commands: ["check_for_sse", "check_for_display", "check_for_vm"], needs: [] },
  { file: "InstallSpace.cmake", commands: ["install_link", "install_for_python3"], needs: [] },
  { file: "CatkinPyunit.cmake", commands: ["catkin_add_pyunit"], needs: ["run_pyunit.py"] },
  { file: "RosPython.cmake", commands: ["ros_add_python"], needs: [] },
  {
    file: "RosInterfaces.cmake",
    commands: ["ros_generate_messages", "ros_generate_configs"],
    needs: ["RosPython.cmake"],
  },
  {
    file: "RosTests.cmake",
    commands: ["ros_add_pyunit", "ros_add_rostest", "ros_add_launch_check"],
    needs: ["RosPython.cmake", "run_pyunit.py"],
  },
];

function template(name: string): string {
  return readText(join(rosRoot, "templates", name));
}

/** The files that these commands need, and the commands that include them. */
export function helpersFor(lines: readonly string[]): { includes: string[]; files: Map<string, string> } {
  const called = new Set(lines.map((line) => line.trimStart().split("(")[0]));
  const used = helpers.filter(({ commands }) => commands.some((command) => called.has(command)));
  return {
    includes: used.map(({ file }) => `include(cmake/${file})`),
    files: new Map(
      used.flatMap(({ file, needs }) => [file, ...needs]).map((file) => [`cmake/${file}`, template(file)]),
    ),
  };
}
