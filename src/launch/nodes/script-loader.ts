// Preloaded into JavaScript and TypeScript nodes, so that they need no node_modules and no build step.
import { existsSync, readFileSync } from "node:fs";
import { register, type LoadHook, type ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";

// Node loads this file once more, on a thread of its own, for the hooks below.
if (isMainThread) register(import.meta.url);

export const resolve: ResolveHook = (specifier, context, next) => {
  if (specifier === "tsbuild/ros") {
    return { url: new URL("ros.js", import.meta.url).href, format: "module", shortCircuit: true };
  }
  // TypeScript imports a neighbour by the name that it would have once compiled, or with no extension.
  if (specifier.startsWith(".") && context.parentURL?.startsWith("file:")) {
    const source = new URL(specifier.replace(/(?:\.(m?)js)?$/, ".$1ts"), context.parentURL);
    if (isTypeScript(context.parentURL) && existsSync(source)) return next(source.href, context);
  }
  return next(specifier, context);
};

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith("file:") || url.includes("/node_modules/")) return next(url, context);
  const file = fileURLToPath(url);
  if (isTypeScript(url)) {
    const { stripTypes } = await import("./strip-types.js");
    return { format: "module", source: stripTypes(readFileSync(file, "utf8"), file), shortCircuit: true };
  }
  // A ROS package has no package.json to say that its scripts are modules.
  const isModule = !context.format?.startsWith("module") && /^import[\s{]/m.test(readFileSync(file, "utf8"));
  return next(url, isModule ? { ...context, format: "module" } : context);
};

function isTypeScript(url: string): boolean {
  return /\.m?ts$/.test(url);
}
