// Bundles src/ into dist/. Each command and each heavy library becomes a chunk that loads when first needed.
import { build, transform } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { licenceNotices } from "./licences.js";

const common = {
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  metafile: true,
  logLevel: "warning",
};

/** Node loads CommonJS in half the time of ES modules, but esbuild splits only the latter. So we split, then convert. */
async function buildCommand() {
  const result = await build({ ...common, entryPoints: { cli: "src/cli/main.ts" }, outdir: "dist", write: false });
  for (const { path, text } of result.outputFiles) {
    const { code } = await transform(text, {
      format: "cjs",
      supported: { "dynamic-import": false },
      define: { "import.meta.url": "__fileUrl" },
      banner: `"use strict";${text.includes("import.meta") ? 'const __fileUrl = require("node:url").pathToFileURL(__filename);' : ""}`,
    });
    writeFileSync(path, code, { mode: code.startsWith("#!") ? 0o755 : 0o644 });
  }
  writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
  return result;
}

async function buildModules() {
  const result = await build({
    ...common,
    entryPoints: {
      index: "src/index.ts",
      ros: "src/ros/index.ts",
      "script-loader": "src/launch/nodes/script-loader.ts",
    },
    outdir: "dist/modules",
    // Bundled CommonJS libraries call require() for Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  });
  writeFileSync("dist/modules/package.json", '{ "type": "module" }\n');
  return result;
}

function writeDeclarations() {
  const options = [
    "--noCheck",
    "--noEmit",
    "false",
    "--declaration",
    "--emitDeclarationOnly",
    "--outDir",
    "dist/modules/types",
  ];
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...options], { stdio: "inherit" });
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
const results = await Promise.all([buildCommand(), buildModules()]);
const bundled = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync("dist/LICENSES.txt", licenceNotices(bundled));
if (!process.argv.includes("--no-types")) writeDeclarations();
