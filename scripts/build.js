// Bundles src/ into dist/. Each command and each heavy library becomes a chunk that loads when first needed.
import { build, transform } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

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
    entryPoints: { index: "src/index.ts", ros: "src/ros/index.ts", "script-loader": "src/launch/nodes/script-loader.ts" },
    outdir: "dist/modules",
    // Bundled CommonJS libraries call require() for Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  });
  writeFileSync("dist/modules/package.json", '{ "type": "module" }\n');
  return result;
}

/** The bundled libraries' licences travel with their code. */
function writeLicences(files) {
  const libraries = files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const licences = [...new Set(libraries)].sort().flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `${folder.split("node_modules/").at(-1)}\n\n${readFileSync(`${folder}/${name}`, "utf8")}`),
  );
  writeFileSync("dist/LICENSES.txt", licences.join(`\n${"-".repeat(80)}\n`));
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
writeLicences(results.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
if (!process.argv.includes("--no-types")) writeDeclarations();
