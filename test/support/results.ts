// Writes packages of Python tests, and reads JUnit files with a parser that is not ours.
import { execFileSync } from "node:child_process";
import { cmakeLists, manifest } from "./rig.js";

/** The files of a package whose tests are these scripts. `extra` gives some of them more arguments for the macro. */
export function pyunitPackage(name, scripts, { depends = [], extra = {} } = {}) {
  const lines = Object.keys(scripts).map((file) => `rosbuild_add_pyunit("${file}" ${extra[file] ?? ""})`);
  return {
    [`${name}/manifest.xml`]: manifest(depends),
    [`${name}/CMakeLists.txt`]: cmakeLists(...lines),
    ...Object.fromEntries(Object.entries(scripts).map(([file, text]) => [`${name}/${file}`, text])),
  };
}

/** A plain unittest file with one case, whose body is these lines. */
export function unittestFile(...body) {
  const lines = body.map((line) => `        ${line}\n`).join("");
  return `import os, sys, time, unittest\nclass Case(unittest.TestCase):\n    def test_it(self):\n${lines}`;
}

/** A test in shell, which finds the path for its results in $xml. */
export function shellTest(script) {
  return `#!/bin/sh\nxml=\${1#--gtest_output=xml:}\n${script}\n`;
}

export const writePass = `echo '<testsuite tests="1"><testcase classname="a" name="b"/></testsuite>' > "$xml"`;

const READER = `
import json, sys
from xml.etree import ElementTree
root = ElementTree.parse(sys.argv[1]).getroot()
cases = [dict(case.attrib, outcome=case[0].tag if len(case) else "passed", text="".join(case.itertext()),
              message=case[0].get("message") if len(case) else None) for case in root.iter("testcase")]
counts = {key: int(root.get(key)) for key in ("tests", "errors", "failures", "skipped")}
print(json.dumps(dict(counts=counts, cases=cases, output=root.findtext("system-out"))))`;

/** Throws unless the file is well-formed XML. */
export function readResults(file) {
  return JSON.parse(execFileSync("/usr/bin/python3", ["-c", READER, file], { maxBuffer: 2 ** 28 }).toString());
}

/** The totals that Debian's catkin_test_results finds in a folder. */
export async function catkinCounts(ws, folder) {
  const { stdout } = await ws.stock(["catkin_test_results", folder]);
  const [tests, errors, failures, skipped] = stdout.split("Summary:")[1].match(/\d+/g).map(Number);
  return { tests, failures, errors, skipped };
}
