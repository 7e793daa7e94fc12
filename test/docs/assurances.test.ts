// What the manual promises and no test of a single part shows.
import fs from "node:fs";
import t from "tap";
import { noRos, pkg } from "../support/packages.js";
import { project, rig } from "../support/rig.js";

t.test("only fix edits a source, and the API prints nothing", async (t) => {
  const files = pkg("old", {
    cmake: ["rosbuild_add_executable(old old.cpp)", "rosbuild_add_pyunit(check.py)"],
    files: { "old.cpp": "int main() { return usleep(0); }\n", "check.py": 'print "checked"\n' },
  });
  const ws = rig(t, files);
  const edited = () => Object.keys(files).filter((name) => ws.read(name) !== files[name]);
  const commands = ["doctor", "make", "test", "model", "generate --format catkin --diff", "fix --diff", "clean"];
  for (const command of commands) {
    t.not((await ws.tsbuild(command.split(" "), { env: noRos })).exitCode, 2, command);
    t.strictSame(edited(), [], `${command} edits nothing`);
  }

  const script = `const { openWorkspace } = await import(${JSON.stringify(`${project}/dist/modules/index.js`)});
    process.exitCode = (await openWorkspace().build()).ok && !(await openWorkspace().test()).ok ? 0 : 1;`;
  t.hasStrict(await ws.exec(["node", "--input-type=module", "-e", script], { env: noRos }), { exitCode: 0, all: "" });

  await ws.tsbuild(["fix"], { env: noRos });
  t.strictSame(edited().sort(), ["old/check.py", "old/old.cpp"]);
});

t.test("deleting the cache folder costs an undeclared output one backup, and no more", async (t) => {
  const ws = rig(t, pkg("p", { cmake: ["file(WRITE ${PROJECT_SOURCE_DIR}/note ${NOTE})"] }));
  const env = { ...noRos, TSBUILD_CACHE_DIR: `${ws.home}/cache` };
  const backupsAfter = async (note) => {
    t.hasStrict(await ws.tsbuild(["make", `-DNOTE=${note}`], { env }), { exitCode: 0 });
    return ws.exists("p/.tsbuild-backups")
      ? fs.readdirSync(ws.at("p/.tsbuild-backups")).filter((name) => name[0] !== ".")
      : [];
  };
  await backupsAfter("first");
  t.strictSame(await backupsAfter("second"), []);
  ws.remove(env.TSBUILD_CACHE_DIR);
  t.strictSame(await backupsAfter("third"), ["note.1"]);
  t.strictSame(await backupsAfter("fourth"), ["note.1"]);
});
