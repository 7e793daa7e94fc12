// Bundles src/ into dist/. Each command and each heavy library becomes a chunk that loads when first needed.
import { build, transform } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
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

/** commander loads child_process, which takes a twentieth of a no-op build, for subcommands that we do not have. */
const lateChildProcess = {
  name: "late-child-process",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes("/node_modules/commander/") ? { path: "child_process", namespace: "late" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "late" }, () => ({
      contents: 'exports.spawn = (...args) => require("node:child_process").spawn(...args);',
    }));
  },
};

const FILE_URL = 'const __fileUrl = require("node:url").pathToFileURL(__filename);';

/** Node loads CommonJS in half the time of ES modules, but esbuild splits only the latter. So we split, then convert. */
async function buildCommand() {
  const result = await build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    entryNames: "[name]-[hash]",
    outdir: "dist",
    write: false,
    plugins: [lateChildProcess],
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
