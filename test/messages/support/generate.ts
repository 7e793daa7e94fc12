// Runs our generators, or ROS's own, on a package of a rig's workspace.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { planGeneration } from "../../../src/messages/plan-generation.js";
import { listFolder, writeIfChanged } from "../../../src/system/files.js";

export const script = (name) => fileURLToPath(new URL(name, import.meta.url));

export const installed = (pkg) => (fs.existsSync(`/usr/share/${pkg}/package.xml`) ? `/usr/share/${pkg}` : undefined);

export function plan(ws, name, request = {}) {
  const files = (kind) => listFolder(ws.at(name, kind)).map((file) => ws.at(name, kind, file));
  return planGeneration({
    pkg: { name, dir: ws.at(name) },
    messages: files("msg"),
    services: files("srv"),
    actions: files("action"),
    languages: ["cpp", "python"],
    locate: (pkg) => (ws.exists(pkg) ? ws.at(pkg) : installed(pkg)),
    ...request,
  });
}

export function generate(ws, name, request) {
  for (const [file, content] of plan(ws, name, request).outputs) writeIfChanged(file, content);
}

/** Writes gencpp's headers to stock/include and genpy's modules to stock/python. */
export async function generateWithStock(ws, name, languages = ["cpp", "python"]) {
  const result = await ws.stock(["python3", script("stock_generate.py"), ws.at(name), ws.at("stock"), ...languages]);
  if (result.exitCode !== 0) throw new Error(result.all);
}

/** The text of the failure that `work` ends in. */
export function failureOf(work) {
  try {
    work();
  } catch (error) {
    if (error.name === "DiagnosticError") return error.message;
    throw error;
  }
  return "no failure";
}
