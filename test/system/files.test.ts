import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import t from "tap";
import { makeFolder } from "../../src/system/files.js";

t.test("folders are made level by level, and a parent that takes no child is an error", async (t) => {
  const start = process.cwd();
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "tsbuild-files-"));
  t.teardown(() => process.chdir(start));
  process.chdir(root);
  makeFolder("a/b");
  t.ok(fs.statSync(path.join(root, "a/b")).isDirectory());
  fs.rmSync(root, { recursive: true });
  t.throws(() => makeFolder("./c/d"), { code: "ENOENT" });
});
