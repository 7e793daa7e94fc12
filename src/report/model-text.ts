import type { Binary, PackageModel, Test } from "../model/model.js";

/** A package model as `tsbuild model` shows it to a person. */
export function modelText(model: PackageModel): string {
  const lines = [
    ...model.libraries.flatMap((library) => binaryLines(`${library.type} library`, library)),
    ...model.executables.flatMap((executable) =>
      binaryLines(executable.testOnly ? "test executable" : "executable", executable),
    ),
    ...model.lispExecutables.map(
      ({ output, system, entryPoint }) => `Lisp executable ${output} (${system}, ${entryPoint})`,
    ),
    ...fieldLines({
      messages: model.messages,
      services: model.services,
      actions: model.actions,
      configs: model.configs,
    }),
    ...model.downloads.map(
      ({ url, file, testOnly }) => `${testOnly ? "test download" : "download"} ${file} from ${url}`,
    ),
    ...model.archives.map(({ file, unpacked }) => `archive ${file} unpacks to ${unpacked}`),
    ...model.tests.map(testLine),
  ];
  return [model.name, ...(lines.length > 0 ? lines : ["declares nothing"]).map((line) => `  ${line}`)].join("\n");
}

function binaryLines(kind: string, binary: Binary): string[] {
  const fields = fieldLines({
    sources: binary.sources,
    includes: binary.includeDirs,
    defines: binary.definitions,
    "compile flags": binary.compileFlags,
    "link flags": binary.linkFlags,
    links: binary.links,
    Boost: binary.boost,
    uses: binary.openmp ? ["OpenMP"] : [],
  });
  return [`${kind} ${binary.name}${binary.output ? ` -> ${binary.output}` : ""}`, ...fields.map((line) => `  ${line}`)];
}

function fieldLines(fields: Readonly<Record<string, readonly string[]>>): string[] {
  return Object.entries(fields).flatMap(([name, values]) => (values.length > 0 ? `${name}: ${values.join(" ")}` : []));
}

function testLine(test: Test): string {
  const notes = [
    ...("timeout" in test ? [`${test.timeout} s`] : []),
    ...(test.label ? [`label ${test.label}`] : []),
    ...(test.future ? ["future"] : []),
  ];
  return `${test.kind} ${test.kind === "gtest" ? test.executable : test.file}${notes.length > 0 ? ` (${notes.join(", ")})` : ""}`;
}
