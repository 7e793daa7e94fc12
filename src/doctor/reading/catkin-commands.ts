// catkin's commands, for the packages that have a package.xml.
import { join } from "node:path";
import { findCMakeConfig } from "../../installed/installed-flags.js";
import { SYSTEM_PREFIXES } from "../../installed/system-folders.js";
import { isFile, isFolder } from "../../system/files.js";
import { dependencyClosure } from "../../workspace/dependency-graph.js";
import { isKnown, UNKNOWN } from "../outline.js";
import { findPackage, fromWorkspace } from "./find-package.js";
import { passOverExtras } from "./offers.js";
import { sourcePath, type Handler, type Handlers } from "./reading.js";
import { byKeyword } from "./cmake-scope.js";
import { addTarget } from "./target-commands.js";
import { mayAppear } from "./variable-commands.js";

/** CMake is asked only about the installed components. The others will have been built by then. */
const findCatkin: Handler = async (reading, words) => {
  const { workspace, scope } = reading;
  if (words[0] !== "catkin") return findPackage(reading, words);
  const sources = fromWorkspace(reading, words.slice(1));
  // CMake would name only the first that is missing.
  const everywhere = { env: workspace.env, prefixes: [...workspace.prefixes, ...SYSTEM_PREFIXES] };
  const others = words.filter((word) => !sources.some(({ name }) => name === word));
  const absent = words.includes("REQUIRED")
    ? others.slice(1).filter((word) => /^[a-z]\w*$/.test(word) && !findCMakeConfig(everywhere, word))
    : [];
  for (const name of absent) await findPackage(reading, [name, "REQUIRED", "CONFIG"]);
  await findPackage(
    reading,
    others.filter((word) => !absent.includes(word)),
  );
  scope.doubtfulPrefixes.push(...words.map((word) => `${word.toLowerCase()}_`));
  passOverExtras(reading, sources);
  if (sources.length + absent.length === 0) return;
  const folders = dependencyClosure(workspace, sources).flatMap(({ dir, origin }) =>
    origin === "source" ? [join(dir, "include"), join(dir, "cfg", "cpp")] : [],
  );
  scope.set("catkin_INCLUDE_DIRS", [...folders, ...scope.list("catkin_INCLUDE_DIRS"), UNKNOWN]);
};

const addDefinitions: Handler = (reading, words, command) => {
  const { outline, reader } = reading;
  const kind = command.includes("message") ? "msg" : command.includes("service") ? "srv" : "action";
  const after = byKeyword(words, /^(DIRECTORY|FILES|PACKAGE|BASE_DIR|NOINSTALL)$/);
  const folder = sourcePath(reading, after("DIRECTORY")[0] ?? kind);
  for (const name of after("FILES").filter(isKnown)) {
    if (!isKnown(folder) || isFile(join(folder, name))) outline.mentions.push(name);
    else
      reader.stop(
        `${outline.pkg.name} lists ${name}, which does not exist`,
        { hint: "restore the file, or take it off the list" },
        !outline.writesUnseen,
      );
  }
  if (folder === join(outline.pkg.dir, kind)) outline.generates.add(kind);
  else outline.writesUnseen ||= after("FILES").length === 0;
};

/** The commonest things that catkin_package() stops at. */
const declarePackage: Handler = (reading, words) => {
  const { outline, reader, scope } = reading;
  const { name } = outline.pkg;
  scope.doubtfulPrefixes.push(`${name.toLowerCase()}_`);
  const project = scope.get("PROJECT_NAME") ?? "";
  if (isKnown(project) && project !== name) {
    reader.stop(`the project is called ${project}, and its package.xml says ${name}`, { hint: "give both one name" });
  }
  const after = byKeyword(words, /^(INCLUDE_DIRS|LIBRARIES|(CATKIN_)?DEPENDS|CFG_EXTRAS|EXPORTED_TARGETS|SKIP_\w+)$/);
  const isAbsent = (path: string): boolean => isKnown(path) && !isFolder(path) && !mayAppear(reading, path);
  for (const folder of after("INCLUDE_DIRS").filter((each) => !each.startsWith("/"))) {
    if (!isAbsent(sourcePath(reading, folder))) continue;
    const hint = "restore the folder, or take it out of INCLUDE_DIRS";
    reader.stop(`${name} exports the folder ${folder}, which does not exist`, { hint }, outline.isComplete);
  }
};

const setUpPython: Handler = (reading) => {
  const { outline, reader } = reading;
  const file = sourcePath(reading, "setup.py");
  if (!isKnown(file) || isFile(file) || mayAppear(reading, file)) return;
  const hint = "restore the file, or take the call out";
  reader.stop(`${outline.pkg.name} calls catkin_python_setup(), and has no setup.py`, { hint }, outline.isComplete);
};

export const catkinCommands: Handlers = [
  [/^find_package$/, findCatkin],
  [/^catkin_package$/, declarePackage],
  [/^catkin_python_setup$/, setUpPython],
  [/^add_(message|service|action)_files$/, addDefinitions],
  [
    /^generate_dynamic_reconfigure_options$/,
    ({ outline, folder }) => {
      outline.generates.add("cfg");
      folder.flags.push(`-I${join(outline.pkg.dir, "cfg", "cpp")}`);
    },
  ],
  [
    /^catkin_add_(gtest|gmock|executable_with_gtest)$/,
    (reading, words) => addTarget(reading, byKeyword(words, /^WORKING_DIRECTORY$/)(""), "gtest"),
  ],
  [
    /^add_rostest_(gtest|gmock)$/,
    (reading, [name = "", , ...sources]) => addTarget(reading, [name, ...sources], "gtest"),
  ],
  [
    /^(catkin_(package_xml|metapackage|install_python|add_nosetests|add_env_hooks|download_test_data|destinations)|generate_messages|add_rostest|roslaunch_add_file_check|roslint_\w+)$/,
    ({ scope, outline }) => void scope.doubtfulPrefixes.push(`${outline.pkg.name.toLowerCase()}_`),
  ],
];
