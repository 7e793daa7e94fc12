// With REFRESH_DOCS=1, the pages are given what the commands print now. Read their prose again afterwards.
import fs from "node:fs";
import t from "tap";
import { cli, project, rig } from "../support/rig.js";
import { comparable, replay } from "./transcript.js";

const ws = rig(t);
const copy = `${ws.home}/rangefinder`;
const installed = `${ws.home}/.local/lib/node_modules/tsbuild/examples/rangefinder`;
ws.addExample("rangefinder");
fs.cpSync(ws.at("rangefinder"), installed, { recursive: true });
ws.write({ [`${ws.home}/.local/bin/tsbuild`]: `#!/bin/sh\nexec node '${cli}' "$@"\n` });
const env = { PATH: `${ws.home}/.local/bin:${ws.env.PATH}`, ROS_PACKAGE_PATH: undefined };

async function holds(t, name, cwd) {
  const file = `${project}/${name}`;
  const replayed = await replay(ws, fs.readFileSync(file, "utf8"), { cwd, env });
  if (process.env.REFRESH_DOCS) fs.writeFileSync(file, replayed);
  t.equal(comparable(replayed), comparable(fs.readFileSync(file, "utf8")), "REFRESH_DOCS=1 updates the page");
  t.match(comparable(replayed), /Programs: 1 passed\nResults: .*\n(\$ rm .*\n)?$/, "its last test passes");
}

t.test("the tutorial's commands print what it shows", (t) => holds(t, "docs/tutorial.md", ws.home));

// In the same folder, so that ccache can spare the compiles.
t.test("the README's commands print what it shows", async (t) => {
  fs.rmSync(copy, { recursive: true, force: true });
  fs.cpSync(installed, copy, { recursive: true });
  await holds(t, "README.md", copy);
});
