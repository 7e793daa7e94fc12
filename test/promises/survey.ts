// Lists what a built checkout offers its users. released.json is this survey of version 0.1.0.
import path from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";
import { baseAndApp, MAIN, noRos, pkg } from "../support/packages.js";
import { manifest, rig } from "../support/rig.js";

const listCommands = [
  "cmake_minimum_required(VERSION 2.4.6)",
  "get_cmake_property(before COMMANDS)",
  "include($ENV{ROS_ROOT}/core/rosbuild/rosbuild.cmake)",
  "rosbuild_init()",
  "rosbuild_find_ros_package(actionlib_msgs)",
  "include(${actionlib_msgs_PACKAGE_PATH}/cmake/actionbuild.cmake)",
  "rosbuild_find_ros_package(dynamic_reconfigure)",
  "include(${dynamic_reconfigure_PACKAGE_PATH}/cmake/cfgbuild.cmake)",
  "get_cmake_property(after COMMANDS)",
  "list(REMOVE_ITEM after ${before})",
  'file(WRITE ${PROJECT_SOURCE_DIR}/commands "${after}")',
];

const workspace = {
  ...baseAndApp(),
  ...pkg("broken", { cmake: ["rosbuild_add_executable(b b.c)"], files: { "b.c": "#include <absent.h>\n" } }),
  ...pkg("unit", {
    cmake: ["rosbuild_add_pyunit(t.py)"],
    files: { "t.py": "import unittest\nclass T(unittest.TestCase):\n    def test(self): self.fail()\n" },
  }),
  "base/msg/Part.msg": "Header header\n",
  "macros/manifest.xml": manifest(),
  "macros/CMakeLists.txt": listCommands.join("\n"),
  "needy/manifest.xml": manifest(["absent"]),
  "robot/stack.xml": "<stack><version>1.0.0</version></stack>",
  ...pkg("robot/arm", { files: { "arm.c": MAIN } }),
};

const commandLines = [
  "make app --json",
  "make broken --json",
  "make needy",
  "make --no-such-flag",
  "no-such-command",
  "test app",
  "test unit --json",
  "test unit --list --json",
  "model app --json",
  "model unit --json",
  "graph app --json",
  "doctor needy --json",
  "env --json",
  "dist robot --json",
  "msg md5 base/Part --json",
  "pack find app --json",
  "pack list --json",
  "pack depends app --json",
  "pack find absent",
  "stack contains arm --json",
  "run app app",
  "clean app",
];

export async function survey(t, root) {
  const ws = rig(t, workspace);
  const tsbuild = (args, env = noRos) => ws.exec([process.execPath, path.join(root, "dist/cli.js"), ...args], { env });
  return {
    commands: await commandsAndFlags(tsbuild),
    answers: await statusesAndKeys(tsbuild),
    macros: await macros(tsbuild, ws),
    values: await exportedValues(root),
    types: exportedTypes(root),
  };
}

/** The names at the start of each row below a heading of a help text. */
function namesUnder(heading, help) {
  const rows = help.split(`\n${heading}:\n`)[1]?.split("\n\n")[0] ?? "";
  return [...rows.matchAll(/^ {2}([\w-]+(?:, [\w-]+)*)/gm)].flatMap(([, names]) => names.split(", "));
}

async function commandsAndFlags(tsbuild) {
  const facts = {};
  for (const command of namesUnder("Commands", (await tsbuild(["--help"])).stdout)) {
    const { stdout } = await tsbuild([command, "--help"]);
    facts[command] = [...namesUnder("Options", stdout), ...namesUnder("Commands", stdout)];
  }
  return facts;
}

async function statusesAndKeys(tsbuild) {
  const facts = {};
  for (const line of commandLines) {
    const { exitCode, stdout } = await tsbuild(line.split(" "));
    facts[line] = [`exit ${exitCode}`, ...new Set(line.endsWith("--json") ? keysOf(JSON.parse(stdout)) : [])];
  }
  return facts;
}

/** Such as `.packages[].name`. */
function keysOf(value, at = "") {
  if (Array.isArray(value)) return value.length > 0 ? value.flatMap((item) => keysOf(item, `${at}[]`)) : [at];
  if (typeof value !== "object" || value === null) return [at];
  return [at, ...Object.entries(value).flatMap(([key, item]) => keysOf(item, `${at}.${key}`))].filter(Boolean);
}

async function macros(tsbuild, ws) {
  await tsbuild(["model", "macros"], {});
  const isPublic = (name) => /^(rosbuild_|rospack|gen|add_generated_|get_(actions|cfgs))/.test(name);
  return { cmake: ws.read("macros/commands").split(";").filter(isPublic) };
}

async function exportedValues(root) {
  const names = async (file) => Object.keys(await import(pathToFileURL(path.join(root, "dist/modules", file)).href));
  return { tsbuild: await names("index.js"), "tsbuild/ros": await names("ros.js") };
}

/** Each export with its public members, less those that it inherits from the language. */
function exportedTypes(root) {
  const entries = { tsbuild: path.join(root, "src/index.ts"), "tsbuild/ros": path.join(root, "src/ros/index.ts") };
  const program = ts.createProgram(Object.values(entries), { module: ts.ModuleKind.NodeNext, strict: true, types: [] });
  const checker = program.getTypeChecker();
  const isPublic = ({ name, declarations = [] }) =>
    !name.startsWith("#") &&
    !declarations.some(
      (each) =>
        program.isSourceFileDefaultLibrary(each.getSourceFile()) ||
        ts.getCombinedModifierFlags(each) & ts.ModifierFlags.NonPublicAccessibilityModifier,
    );
  const facts = {};
  for (const [entry, file] of Object.entries(entries)) {
    for (const symbol of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))) {
      const members = checker.getDeclaredTypeOfSymbol(symbol).getProperties().filter(isPublic);
      facts[`${symbol.name} of ${entry}`] = members.map(({ name }) => name);
    }
  }
  return facts;
}
