import fs from "node:fs";
import t from "tap";
import * as z from "zod";
import { emptyModel } from "../../src/model/model.js";
import { specSchema } from "../../src/model/schema.js";
import { project } from "../support/rig.js";

t.test("the published JSON Schema is the one that tsbuild checks with", async (t) => {
  const published = JSON.parse(fs.readFileSync(`${project}/docs/tsbuild.schema.json`, "utf8"));
  t.strictSame(published, JSON.parse(JSON.stringify(z.toJSONSchema(specSchema, { io: "input", target: "draft-7" }))));
});

t.test("the file can state every list of the model", async (t) => {
  const missing = Object.keys(emptyModel("arm")).filter((key) => !(key in specSchema.shape));
  t.strictSame(missing, ["name"]);
});
