// Mends a package of old sources, and checks what its program then prints.
import path from "node:path";
import { pkg } from "../../support/packages.js";
import { rig } from "../../support/rig.js";
import { ourMaster } from "../../support/ros.js";

/** Rules read both compilers' wording. `CXX=clang++` runs every test with the other one. */
const usualCompiler = process.env.CXX ?? "g++";

const SHOW = `#include <iostream>\n#define show(values) (std::cout << values << "\\n")\n`;

async function fixed(t, { source, files = {}, depends = [], cmake = [], links = "", compiler = usualCompiler }) {
  const before = { "main.cpp": source, "show.h": SHOW, ...files };
  const names = Object.keys(before);
  const sources = names.filter((name) => name.endsWith(".cpp")).join(" ");
  const lines = [...cmake, `rosbuild_add_executable(app ${sources})`, `target_link_libraries(app ${links})`];
  const ws = rig(t, pkg("old", { depends, cmake: lines, files: before }));
  const run = await ws.tsbuild(["fix", "old", "--json", "--build-type", "None"], { env: { CXX: compiler } });
  const after = Object.fromEntries(names.map((name) => [name, ws.read(`old/${name}`)]));
  return { ws, before, after, stderr: run.stderr, ...JSON.parse(run.stdout) };
}

/** The text after each `// MARK: ` of a source, with its line. */
function marks(source, mark) {
  return source.split("\n").flatMap((text, index) => {
    const [, said] = text.split(`// ${mark}: `);
    return said === undefined ? [] : { line: index + 1, said };
  });
}

function checkReviews(t, { after, reviews }) {
  for (const [name, source] of Object.entries(after)) {
    const wanted = marks(source, "review");
    const listed = reviews
      .filter(({ file }) => path.basename(file) === name)
      .map(({ line, reason }) => ({ line, said: wanted.find(({ said }) => reason.includes(said))?.said ?? reason }));
    t.strictSame(listed, wanted, `what is to review in ${name}`);
  }
}

/** `show` writes a line, and each `// prints: ` in the source gives the line that is right. Returns the mended source. */
export async function mends(t, program) {
  const result = await fixed(t, program);
  const { ws, ok, after, packages, stderr } = result;
  if (!t.ok(ok, "it builds", { stderr, after })) return after["main.cpp"];
  const forSources = packages.flatMap(({ remedies }) => remedies).filter((each) => !/wrapper|pkg-config/.test(each));
  t.strictSame(forSources, [], "the sources need no remedy");
  const env = program.master ? { ROS_MASTER_URI: (await ourMaster(t, ws)).uri } : {};
  const { all } = await ws.exec([ws.at("old/app")], { env, timeout: 60_000 });
  const right = marks(program.source, "prints").map(({ said }) => said);
  t.strictSame(all.split("\n"), right, "what it prints");
  checkReviews(t, result);
  return after["main.cpp"];
}

/** No source is edited, and each line with `// review: ` is listed, with those words in its reason. */
export async function leavesForReview(t, program) {
  const result = await fixed(t, program);
  t.notOk(result.ok);
  t.strictSame(result.after, result.before);
  checkReviews(t, result);
}
