// Takes a package from rosbuild to catkin or to plain CMake.
import { basename, join } from "node:path";
import { diagnostic, type Diagnostic } from "../../system/diagnostic.js";
import { isFile } from "../../system/files.js";
import { readText } from "../../system/text.js";
import type { Package } from "../../workspace/package.js";
import type { Workspace } from "../../workspace/workspace.js";
import type { Carried } from "./carried.js";
import { actionMessages, findInterfaces, type Interfaces } from "../infer/interfaces.js";
import { CMAKE_LISTS, type Listfiles } from "../../listfiles/listfiles.js";
import type { NameTargets } from "./workspace-targets.js";
import { projectName } from "../emit/target-names.js";
import { exportedPath, exportedText, exportedUsage } from "../infer/exported-usage.js";
import { catkinDialect } from "./dialects/catkin.js";
import { readContents } from "./contents.js";
import { compiles, type Migration } from "./migration.js";
import { findNeeds, versionOf } from "./needs.js";
import { ownLibraries, withoutOwnLibraries } from "./dialects/offer.js";
import { packageXml } from "./dialects/package-xml.js";
import { cmakeDialect } from "./dialects/plain-cmake.js";
import { distinct } from "./targets.js";
import { pathsNamedIn } from "./running/mentions.js";
import { editSources } from "./running/source-edits.js";
import { translate } from "./rules/translate.js";
import { calls } from "./lookups.js";

export interface Departure {
  readonly workspace: Workspace;
  readonly pkg: Package;
  readonly files: readonly string[];
  readonly listfiles: Listfiles;
  readonly carried: Carried;
  readonly nameTargets: NameTargets;
}

/** The files to write, relative to the package. Those that are `edited` are its own sources with changes. */
export function migrate(
  departure: Departure,
  format: "cmake" | "catkin",
): { files: Map<string, string>; edited: Set<string>; diagnostics: Diagnostic[] } {
  const { pkg } = departure;
  const diagnostics: Diagnostic[] = [];
  const migration = study(departure, diagnostics);
  const dialect = format === "catkin" ? catkinDialect(migration) : cmakeDialect(migration);
  const manifest = packageXml(migration, pkg.manifest, format);
  const edits = editSources(pkg, migration);
  // rosbuild wrote this file along with the messages.
  const { name, contents } = migration;
  const index = contents.python?.packages.includes(name) ? join(contents.python.root, name, "__init__.py") : undefined;
  if (index !== undefined && !contents.has(index))
    edits.files.set(index, isFile(join(pkg.dir, index)) ? readText(join(pkg.dir, index)) : "");
  const edited = new Set([...edits.files.keys()].filter((file) => isFile(join(pkg.dir, file))));
  const files = new Map([
    ...translate(migration, dialect),
    ["package.xml", manifest.text],
    ...dialect.files,
    ...edits.files,
  ]);
  return { files, edited, diagnostics: [...diagnostics, ...edits.diagnostics, ...manifest.diagnostics] };
}

function study(
  { workspace, pkg, files, listfiles, carried, nameTargets }: Departure,
  diagnostics: Diagnostic[],
): Migration {
  const name = projectName(pkg.name);
  const { targets } = nameTargets(pkg, listfiles);
  const interfaces = requestedInterfaces(pkg.dir, listfiles);
  const located = listfiles.statements
    .filter((each) => each.name === "rosbuild_find_ros_package" || each.name === "rosbuild_include")
    .flatMap(({ args }) => listfiles.values(args[0] ?? ""));
  const found = findNeeds({ workspace, pkg, interfaces, compiles: compiles(listfiles), located, nameTargets });
  const usage = exportedUsage(pkg);
  const libraries = ownLibraries(targets, listfiles, usage);
  const pythonRoots = exportedText(pkg, "python", "path").flatMap((paths) => paths.split(":").map(exportedPath));
  // Below another project(), PROJECT_NAME is no longer the package's.
  const hasSubprojects = listfiles.statements.some(
    (each) => each.name === "project" && each.file.endsWith(`/${CMAKE_LISTS}`),
  );

  const { file, exports } = pkg.manifest;
  const exported = exports
    .filter(({ tag }) => tag !== "cpp" && tag !== "python")
    .flatMap(({ attributes }) => Object.values(attributes))
    .flatMap((value) => value.match(/\$\{prefix\}\/[^\s:]+/g)?.concat(value) ?? [])
    .map(exportedPath);
  const named = [...exported, ...pathsNamedIn(workspace, pkg.name)];
  const contents = readContents(pkg, files, { pythonRoots, named, targets: distinct(targets) });
  diagnostics.push(...found.diagnostics);
  if (name !== pkg.name)
    diagnostics.push(
      diagnostic("warning", `the package is renamed ${name}, since a package.xml cannot hold its name`, { file }),
    );
  for (const policy of carried.oldPolicies.filter((each) => each !== "CMP0005")) {
    const details = { file: join(pkg.dir, CMAKE_LISTS), hint: `"cmake --help-policy ${policy}" says what to change` };
    diagnostics.push(diagnostic("warning", `this needs the old behaviour of ${policy}, which is not carried`, details));
  }
  // CMake orders a link line by itself, and the build folder is no longer the package's.
  const displaced = [
    ...usage.linkFlags.filter((flag) => /whole-archive|-(start|end)-group|-Bstatic/.test(flag)),
    ...usage.includeDirs.filter((folder) => /^build(\/|$)/.test(folder)).map((folder) => `-I\${prefix}/${folder}`),
  ];
  for (const text of new Set([...usage.unknown, ...displaced])) {
    const line = exports.find(({ tag }) => tag === "cpp")?.line;
    diagnostics.push(
      diagnostic("warning", `the exported ${text} is not translated`, {
        file,
        line,
        hint: "give dependants what it stood for in CMakeLists.txt",
      }),
    );
  }
  return {
    name,
    version: /^\d+\.\d+\.\d+/.exec(versionOf(workspace, "package", pkg.name) ?? "")?.[0] ?? "0.0.0",
    self: hasSubprojects ? name : "${PROJECT_NAME}",
    sourceVariable: `${hasSubprojects ? name : "PROJECT"}_SOURCE_DIR`,
    listfiles,
    targets,
    interfaces,
    contents,
    needs: { ...found.needs, usesRos: found.needs.usesRos || contents.isLaunched },
    offered: withoutOwnLibraries(usage, libraries, files),
    offeredLibraries: libraries.flatMap(({ offered, target }) => (offered ? [target] : [])),
    carried,
    warnOf: (path, message, hint) =>
      void diagnostics.push(diagnostic("warning", message, { file: join(pkg.dir, path), hint })),
    report: (severity, statement, message, hint) =>
      void diagnostics.push(
        diagnostic(severity, message, { file: join(pkg.dir, statement.file), line: statement.command.line, hint }),
      ),
  };
}

function requestedInterfaces(dir: string, listfiles: Listfiles): Interfaces {
  const { messages, services, actions, configs } = findInterfaces(dir);
  const genmsg = calls(listfiles, /^rosbuild_genmsg$/);
  // Some packages expanded their actions once, and keep the messages.
  const isExpanded = genmsg && actions.flatMap(actionMessages).some((file) => isFile(join(dir, file)));
  const wanted = calls(listfiles, /^rosbuild_gensrv$/) ? services : [];
  // ROS's generators see a package's messages only if they generate them too.
  const types = wanted.flatMap((file) => readText(join(dir, file)).match(/(?<=^[ \t]*(\w+\/)?)\w+/gm) ?? []);
  const isEmbedded = messages.some((file) => types.includes(basename(file, ".msg")));
  return {
    messages: genmsg || isEmbedded ? messages : [],
    services: wanted,
    actions: isExpanded || calls(listfiles, /^genaction$/) ? actions : [],
    configs: calls(listfiles, /^gencfg$/) ? configs : [],
  };
}
