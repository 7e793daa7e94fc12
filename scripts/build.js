// Bundles src/ into dist/. Each command and each heavy library becomes a chunk that loads when first needed.
import { build, transform } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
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

/**
 * Node takes milliseconds to load each of these, and a no-op build calls none. So for our code and commander's, they
 * load at the first call of one of their functions.
 */
const lateModules = {
  name: "late-modules",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:(child_process|crypto|timers\/promises)$/ }, ({ path, importer, namespace }) => {
      const isOurs = importer.startsWith(resolve("src")) || importer.includes("/node_modules/commander/");
      return isOurs && namespace === "file" ? { path, namespace: "late" } : undefined;
    });
    bundler.onLoad({ filter: /./, namespace: "late" }, async ({ path }) => {
      const functions = Object.entries(await import(path)).filter(
        ([name, value]) => /^[a-z]/.test(name) && typeof value === "function",
      );
      const late = ([name]) => `export const ${name} = (...args) => require("${path}").${name}(...args);`;
      return { contents: functions.map(late).join("\n") };
    });
  },
};

const FILE_URL = 'const __fileUrl = require("url").pathToFileURL(__filename);';

/** Node loads CommonJS in half the time of ES modules, but esbuild splits only the latter. So we split, then convert. */
async function buildCommand() {
  const result = await build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    entryNames: "[name]-[hash]",
    outdir: "dist",
    write: false,
    plugins: [lateModules],
  });
  const define = { "import.meta.url": "__fileUrl" };
  for (const { path, text } of result.outputFiles) {
    const banner = `"use strict";${text.includes("import.meta") ? FILE_URL : ""}`;
    const { code } = await transform(text, { format: "cjs", supported: { "dynamic-import": false }, define, banner });
    writeFileSync(path, code);
  }
  const [main] = Object.entries(result.metafile.outputs).find(([, { entryPoint }]) => entryPoint === "src/cli/main.ts");
  await build({
    ...common,
    splitting: false,
    format: "cjs",
    entryPoints: ["src/cli/start.ts"],
    // Ubuntu 20.04's Node must get far enough to say that it is too old.
    target: "node10",
    outfile: "dist/cli.js",
    define: { ...define, MAIN_CHUNK: JSON.stringify(`./${basename(main)}`) },
    banner: { js: `"use strict";${FILE_URL}` },
  });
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
