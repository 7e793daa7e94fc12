// What has been released keeps working. The files beside this one may gain entries, and never lose or change one.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import t from "tap";
import { readSpecFile } from "../../src/model/spec-file.js";
import { loadSettings } from "../../src/workspace/workspace-settings.js";
import { project } from "../support/rig.js";
import { survey } from "./survey.js";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const stored = (name) => JSON.parse(fs.readFileSync(beside(name), "utf8"));

t.test("the released commands, flags, exit statuses, JSON keys, macros and exports are all there", async (t) => {
  const today = await survey(t, project);
  for (const [kind, subjects] of Object.entries(stored("released.json"))) {
    const lost = Object.entries(subjects).flatMap(([subject, facts]) => {
      const kept = today[kind][subject];
      return kept ? facts.filter((fact) => !kept.includes(fact)).map((fact) => `${subject}: ${fact}`) : subject;
    });
    t.strictSame(lost, [], kind);
  }
});

t.test("a tsbuild.json of version 1 opens whole", async (t) => {
  t.hasStrict(readSpecFile(beside("version-1/tsbuild.json")).spec, stored("version-1/tsbuild.json"));
});

t.test("a tsbuild-workspace.json of version 1 opens whole", async (t) => {
  const { std, cxxFlags, linkFlags, aliases, ignore } = stored("version-1/tsbuild-workspace.json");
  t.hasStrict(loadSettings(beside("version-1"), {}), { std, cxxFlags, linkFlags, aliases, ignore });
});
