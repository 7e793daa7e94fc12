import fs from "node:fs";
import t from "tap";
import { licenceNotices } from "../scripts/licences.js";
import { project, rig } from "./support/rig.js";

t.test("the notices cover a library that is published without one, and those inside tar", async (t) => {
  const notices = fs.readFileSync(`${project}/dist/LICENSES.txt`, "utf8").split(`\n${"-".repeat(80)}\n`);
  const { dependencies } = JSON.parse(fs.readFileSync(`${project}/node_modules/tar/package.json`, "utf8"));
  for (const name of ["commander", "saxes", "tar", ...Object.keys(dependencies)]) {
    t.match(
      notices.find((notice) => notice.startsWith(`${name}\n`)),
      /copyright/i,
      name,
    );
  }
});

t.test("a library with no notice is refused, even inside another", async (t) => {
  const ws = rig(t, {
    "node_modules/outer/package.json": '{ "name": "outer", "dependencies": { "@a/inner": "1" } }',
    "node_modules/outer/LICENSE": "Outer's terms",
    "node_modules/@a/inner/package.json": '{ "name": "@a/inner" }',
  });
  const files = [ws.at("src/main.ts"), ws.at("node_modules/outer/dist/bundle.js")];
  t.throws(() => licenceNotices(files), /@a\/inner is bundled, and has no licence file/);
  ws.write({ "node_modules/@a/inner/licence.md": "Inner's terms" });
  t.match(licenceNotices(files), /^@a\/inner\n\nInner's terms\n-+\nouter\n\nOuter's terms$/);
});
