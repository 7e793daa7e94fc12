// The names of tests and of their JUnit files.
import type { Package } from "../../workspace/package.js";
import type { Declaration, TestEntry } from "../planned-test.js";

const prefixes: Readonly<Record<TestEntry["kind"], string>> = {
  gtest: "rosunit",
  pyunit: "rosunit",
  rostest: "rostest",
  "roslaunch-check": "roslaunch",
  ctest: "ctest",
  make: "make",
  build: "build",
};

/** A file's name may have 255 bytes, of which prefixes, endings and the name of a draft take the rest. */
const MAX_NAME_BYTES = 200;
const MAX_NAME_LENGTH = 70;

/** The name of a test's JUnit file, as rosunit and rostest form it. */
export function resultsName(kind: TestEntry["kind"], name: string): string {
  const stem = kind === "rostest" ? name.replace(/\.\w+$/, "") : name;
  const letters = [...stem.replace(/[^\p{L}\p{N}.+-]/gu, "_")].slice(-MAX_NAME_LENGTH);
  while (Buffer.byteLength(letters.join("")) > MAX_NAME_BYTES) letters.shift();
  return `${prefixes[kind]}-${letters.join("")}.xml`;
}

/** Gives each of a package's tests a name and a results file of its own. */
export function nameApart(pkg: Package, tests: readonly Declaration[]): (Declaration & TestEntry)[] {
  const names = new Set<string>();
  const files = new Set<string>();
  return tests.map((test) => {
    const name = claim(names, (copy) => (copy === 1 ? test.name : `${test.name}#${copy}`));
    const file = resultsName(test.kind, name);
    return {
      ...test,
      pkg,
      name,
      resultsName: claim(files, (copy) => file.replace(/(?=\.xml$)/, copy === 1 ? "" : `-${copy}`)),
    };
  });
}

/** The first spelling that is not yet taken. */
function claim(taken: Set<string>, spell: (copy: number) => string): string {
  let copy = 1;
  while (taken.has(spell(copy))) copy++;
  taken.add(spell(copy));
  return spell(copy);
}
