// How a package in the cmake format hands its requirements to its own targets and to other projects.
import { basename } from "node:path";
import {
  call,
  callWith,
  fileText,
  ifBlock,
  inExpression,
  optionItems,
  paragraphs,
  propertyItem,
} from "../../emit/cmake-layout.js";
import { claimName } from "../../emit/target-names.js";
import { headerFolders, ownHeaderFolders, prebuiltLibraries } from "./install.js";
import { hasMessages, type Dependency, type Migration } from "../migration.js";
import { distinct } from "../targets.js";
import { systemLibraries } from "../system-libraries.js";
import { calls } from "../lookups.js";

/** The target that carries the package's headers and dependencies. */
export function interfaceTarget({ name, targets }: Migration): string {
  return claimName(`${name}_interface`, new Set(distinct(targets).flatMap(({ names, rename }) => names.map(rename))));
}

function packagesToFind(migration: Migration): Dependency[] {
  return [...migration.needs.packages, ...(hasMessages(migration) ? [{ name: "message_runtime" }] : [])];
}

export function findPackages(migration: Migration): string[] {
  return packagesToFind(migration).map(({ name }) => `find_package(${name} REQUIRED)`);
}

export function declareInterface(migration: Migration, target: string): string[] {
  const { offered, needs, sourceVariable } = migration;
  const packages = packagesToFind(migration);
  const catkinPackages = packages.filter(({ offers }) => offers === undefined).map(({ name }) => name);
  const migrated = packages.flatMap(({ name, offers }) =>
    offers === undefined ? [] : [...new Set([name, ...offers])].map((each) => `${name}::${each}`),
  );
  const headers = headerFolders(migration);
  const prebuilt = prebuiltLibraries(migration);
  const offer = (what: string, items: readonly string[]): string[] =>
    callWith(`target_${what}`, [target, "INTERFACE"], items);
  // The manifest's exports were for other packages only.
  const forDependants = (items: readonly string[]): string[] =>
    items.map((item) => inExpression("INSTALL_INTERFACE", item));
  return [
    "# The headers and dependencies that every target of this package, and every user of it, needs.",
    `add_library(${target} INTERFACE)`,
    ...offer("include_directories", [
      ...ownHeaderFolders(migration).map((folder) =>
        inExpression("BUILD_INTERFACE", `\${${sourceVariable}}/${folder}`),
      ),
      ...forDependants(headers.length > 0 || needs.generatedHeaders ? ["include"] : []),
      ...forDependants(offered.includeDirs.filter((folder) => folder.startsWith("/")).map(propertyItem)),
      ...catkinPackages.map((name) => `\${${name}_INCLUDE_DIRS}`),
    ]),
    ...offer("compile_options", forDependants(optionItems(offered.compileFlags))),
    ...offer("link_directories", forDependants(offered.libraryDirs.map(propertyItem))),
    ...offer("link_options", forDependants(optionItems(offered.linkFlags))),
    ...offer("link_libraries", [
      ...migrated,
      ...catkinPackages.map((name) => `\${${name}_LIBRARIES}`),
      ...systemLibraries(migration).links,
      ...prebuilt.map((file) => `"$<INSTALL_INTERFACE:$<INSTALL_PREFIX>/lib/${basename(file)}>"`),
      ...forDependants(offered.libraries.filter((each) => !prebuilt.includes(each)).map(propertyItem)),
    ]),
  ];
}

export function installConfig({ self }: Migration, common: string): string[] {
  const destination = `DESTINATION share/${self}/cmake`;
  return [
    "# For find_package() in other projects.",
    `install(TARGETS ${common} EXPORT ${self}Targets)`,
    call("install", ["EXPORT", `${self}Targets`], [`NAMESPACE ${self}::`, destination]),
    call("write_basic_package_version_file", [`${self}ConfigVersion.cmake`], ["COMPATIBILITY SameMajorVersion"]),
    call(
      "install",
      [],
      [`FILES cmake/${self}Config.cmake \${PROJECT_BINARY_DIR}/${self}ConfigVersion.cmake`, destination],
    ),
  ];
}

/** `<package>::<package>` is the library of that name if there is one, and otherwise stands for all that is offered. */
export function packageConfig(migration: Migration): string {
  const { name, offeredLibraries, listfiles } = migration;
  const finds = [
    ...findPackages(migration),
    ...systemLibraries(migration, { allBoost: true }).finds,
    ...(calls(listfiles, /^rosbuild_add_openmp_flags$/) ? ["find_package(OpenMP REQUIRED)"] : []),
  ];
  const targets = [...offeredLibraries, interfaceTarget(migration)].map((each) => `${name}::${each}`);
  return fileText(
    paragraphs(
      [
        ...(finds.length > 0 ? ["include(CMakeFindDependencyMacro)"] : []),
        ...finds.map((each) =>
          each.replace("find_package", "find_dependency").replace(/^(find_dependency\(.*?) REQUIRED/s, "$1"),
        ),
      ],
      [
        `include("\${CMAKE_CURRENT_LIST_DIR}/${name}Targets.cmake")`,
        call("set", [`${name}_LIBRARIES`], targets),
        `get_property(${name}_INCLUDE_DIRS TARGET ${targets.at(-1)} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)`,
      ],
      ifBlock(`NOT TARGET ${name}::${name}`, [
        `add_library(${name}::${name} INTERFACE IMPORTED)`,
        `target_link_libraries(${name}::${name} INTERFACE \${${name}_LIBRARIES})`,
      ]),
    ),
  );
}
