// The packages whose messages a package's own embed. rosbuild found them with or without a <depend>.
import { join } from "node:path";
import { readText } from "../../system/text.js";
import type { Workspace } from "../../workspace/workspace.js";
import { findInterfaces, type Interfaces } from "../infer/interfaces.js";

function embeddedPackages(dir: string, { messages, services, actions }: Interfaces): string[] {
  const texts = [...messages, ...services, ...actions].map((file) => readText(join(dir, file)));
  const named = texts.flatMap((text) => [...text.matchAll(/^[ \t]*(?:([\w-]+)\/\w+|Header)(?:\[\d*\])?[ \t]+\w/gm)]);
  return [...named.map(([, pkg = "std_msgs"]) => pkg), ...(actions.length > 0 ? ["actionlib_msgs", "std_msgs"] : [])];
}

export function messagePackages(
  workspace: Workspace,
  { name, dir }: { readonly name: string; readonly dir: string },
  interfaces: Interfaces,
): { direct: string[]; all: string[] } {
  const direct = new Set(embeddedPackages(dir, interfaces));
  direct.delete(name);
  const all = new Set(direct);
  for (const each of all) {
    const folder = workspace.find(each)?.dir;
    const embedded = folder === undefined ? [] : embeddedPackages(folder, { ...findInterfaces(folder), services: [] });
    for (const next of embedded.filter((other) => other !== name)) all.add(next);
  }
  return { direct: [...direct].sort(), all: [...all].sort() };
}
