// Writes a package model as a tsbuild.json, less everything that the format assumes.
import { DEFAULT_TEST_TIMEOUT, type PackageModel } from "../../model/model.js";
import { SPEC_VERSION } from "../../model/schema.js";
import { interfaceFolders, interfaceKinds } from "../infer/interfaces.js";

export function emitSpec(model: PackageModel): string {
  const { libraries, lispExecutables, tests, downloads, archives } = model;
  const folders = interfaceKinds.filter((kind) => model[kind].length > 0);
  const spec = {
    version: SPEC_VERSION,
    ...Object.fromEntries(folders.map((kind) => [kind, [`${interfaceFolders[kind]}/*.${interfaceFolders[kind]}`]])),
    libraries,
    executables: model.executables.map((each) => ({ ...each, testOnly: each.testOnly && !each.gtest })),
    lispExecutables,
    tests,
    downloads,
    archives,
  };
  const json = JSON.stringify(spec, (key, value: unknown) => (isAssumed(key, value) ? undefined : value), 2);
  // A short list of names reads best on one line.
  const oneLine = (list: string): string =>
    `[${(JSON.parse(list) as string[]).map((each) => JSON.stringify(each)).join(", ")}]`;
  return `${json.replace(/\[\n(?: *".*",?\n)+ *\]/g, (list) => (oneLine(list).length <= 80 ? oneLine(list) : list))}\n`;
}

function isAssumed(key: string, value: unknown): boolean {
  if (key === "type") return value === "shared";
  if (key === "timeout") return value === DEFAULT_TEST_TIMEOUT;
  return value === false || (Array.isArray(value) && value.length === 0);
}
