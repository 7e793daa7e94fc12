import t from "tap";
import { readListfiles } from "../../src/listfiles/listfiles.js";
import { valuesAfter } from "../../src/listfiles/variables.js";

const read = (files, options = {}) =>
  readListfiles({ name: "arm", dir: "/arm", read: (file) => files[file], ...options });

t.test("a statement knows how CMake gets to it", async (t) => {
  const { statements } = read({
    "CMakeLists.txt": `ROSPACK_X(plain) add_subdirectory("extra" EXCLUDE_FROM_ALL)
      if(A) include(\${PROJECT_SOURCE_DIR}/more.cmake) return() endif() subdirs(late)`,
    "extra/CMakeLists.txt": "rosbuild_x(extra)",
    "more.cmake": "rosbuild_x(included) include(more.cmake)",
    "late/CMakeLists.txt": "rosbuild_x(late)",
  });
  t.strictSame(
    statements
      .filter(({ name }) => name === "rosbuild_x")
      .map((each) => [...each.args, ...["conditional", "afterReturn", "excludedFromAll"].filter((key) => each[key])]),
    [["plain"], ["extra", "excludedFromAll"], ["included", "conditional"], ["late", "afterReturn"]],
  );
});

t.test("a broken file stops the reading, unless someone listens for problems", async (t) => {
  const files = { "CMakeLists.txt": "add_subdirectory(a)\nafter()", "a/CMakeLists.txt": "\nset(" };
  t.throws(() => read(files), /a\/CMakeLists.txt:2: error/);
  const problems = [];
  const { statements } = read(files, { onProblems: (found) => problems.push(...found) });
  t.equal(statements.at(-1).name, "after");
  t.match(problems, [{ file: "/arm/a/CMakeLists.txt", line: 2 }]);
});

t.test("a variable may have any value that it is given, and ends with the last", async (t) => {
  const { statements, values } = read({
    "CMakeLists.txt": 'set(V 1) set(V 2 CACHE STRING "") set(L "a;${V}") list(APPEND L "\\\\.b") set(L c ${L})',
  });
  t.strictSame(values("v${V}"), ["v1", "v2"]);
  t.strictSame(valuesAfter(statements)(["${L}", "${UNSET}"]), ["c", "a", "2", "\\.b", "${UNSET}"]);
});

t.test("a chain of includes that CMake would refuse is refused, and does not overflow the stack", async (t) => {
  const next = (file) => `include(${(parseInt(file) || 0) + 1}.cmake)`;
  t.throws(() => read({}, { read: next }), /1001.cmake: error: .*limit of 1000/);
});
