// The files of a new package: a library, a program that uses it, and a test.
import { DEFAULT_TEST_TIMEOUT, emptyModel, type Binary, type PackageModel } from "../../model/model.js";
import { fail } from "../../system/diagnostic.js";
import { escapeXml } from "../../system/xml/xml.js";
import { fileText } from "./cmake-layout.js";
import { CMAKE_LISTS } from "../../listfiles/listfiles.js";
import { emitRosbuild, MAKEFILE } from "./rosbuild.js";
import { emitSpec } from "./spec-text.js";
import { SPEC_FILE } from "../read-spec.js";

export interface NewPackage {
  readonly name: string;
  readonly dependencies: readonly string[];
  readonly author: string;
  /** Describe it with a tsbuild.json, and not with a CMakeLists. */
  readonly spec: boolean;
}

/** The text of each file, by its path in the package. */
export function newPackageFiles(request: NewPackage): Map<string, string> {
  const { name, spec } = request;
  if (!/^[A-Za-z][\w-]*$/.test(name)) {
    fail(`"${name}" cannot name a package`, { hint: "start with a letter, and go on with letters, digits and _" });
  }
  const model = starterModel(name);
  const build: Record<string, string> = spec
    ? { [SPEC_FILE]: emitSpec(model) }
    : { [CMAKE_LISTS]: emitRosbuild(model), Makefile: MAKEFILE };
  return new Map(Object.entries({ "manifest.xml": manifest(request), ...build, ...sources(name) }));
}

function starterModel(name: string): PackageModel {
  const binary = (target: string, source: string, links: readonly string[]): Binary => ({
    name: target,
    sources: [source],
    includeDirs: [],
    definitions: [],
    compileFlags: [],
    linkFlags: [],
    links,
    boost: [],
    openmp: false,
  });
  return {
    ...emptyModel(name),
    libraries: [{ ...binary(name, "src/greeting.cpp", []), type: "shared" }],
    executables: [
      { ...binary(`${name}_node`, `src/${name}_node.cpp`, [name]), testOnly: false, gtest: false },
      { ...binary(`${name}_test`, `test/${name}_test.cpp`, [name]), testOnly: true, gtest: true },
    ],
    tests: [{ kind: "gtest", executable: `${name}_test`, timeout: DEFAULT_TEST_TIMEOUT, future: false }],
  };
}

function manifest({ name, dependencies, author }: NewPackage): string {
  return fileText([
    "<package>",
    `  <description brief="${name}">The ${name} package</description>`,
    `  <author>${escapeXml(author)}</author>`,
    "  <license>BSD</license>",
    ...dependencies.map((each) => `  <depend package="${escapeXml(each)}"/>`),
    "  <export>",
    `    <cpp cflags="-I\${prefix}/include" lflags="-L\${prefix}/lib -Wl,-rpath,\${prefix}/lib -l${name}"/>`,
    "  </export>",
    "</package>",
  ]);
}

function sources(name: string): Record<string, string> {
  // A prefix, because a namespace could not be called "new" or "time".
  const greeting = `${name.replaceAll("-", "_")}_greeting`;
  const header = `#pragma once

#include <string>

std::string ${greeting}();
`;
  const library = `#include "${name}/greeting.h"

std::string ${greeting}() {
  return "Hello from ${name}";
}
`;
  const program = `#include "${name}/greeting.h"

#include <iostream>

int main() {
  std::cout << ${greeting}() << std::endl;
}
`;
  const test = `#include "${name}/greeting.h"

#include <gtest/gtest.h>

TEST(Greeting, NamesThePackage) {
  EXPECT_EQ(${greeting}(), "Hello from ${name}");
}

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
`;
  return {
    [`include/${name}/greeting.h`]: header,
    "src/greeting.cpp": library,
    [`src/${name}_node.cpp`]: program,
    [`test/${name}_test.cpp`]: test,
  };
}
