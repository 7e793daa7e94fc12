// Finds the message or service that `tsbuild msg` is asked about.
import { basename, dirname, extname, resolve } from "node:path";
import { fail } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { didYouMean } from "../system/suggest.js";
import type { Workspace } from "../workspace/workspace.js";
import { expandAction } from "./actions.js";
import { MessageCatalog } from "./catalog.js";
import { HEADER_TYPE, type Message, type Service, type Source } from "./definition.js";
import { findSource, splitType, typeNames, type Locate } from "./definition-files.js";
import { readSource } from "./parse.js";

/** The definition that a person means by a file or a type's name. An `.action` file means its `…Action` message. */
export function lookUp(workspace: Workspace, cwd: string, subject: string): Message | Service {
  if (/\.(msg|srv|action)$/.test(subject)) return fromFile(workspace, resolve(cwd, subject));
  if (isFile(resolve(cwd, subject)) && extname(subject) !== "") {
    fail("this is not a .msg, .srv or .action file", { file: subject, hint: "name one of those, or a type" });
  }
  if (subject === "Header") return fromName(workspace, HEADER_TYPE);
  const here = subject.includes("/") ? undefined : workspace.around(cwd);
  return fromName(workspace, here ? `${here.name}/${subject}` : subject);
}

function fromFile(workspace: Workspace, file: string): Message | Service {
  // Outside any package, the folder above msg/ or srv/ names the package.
  const above = dirname(dirname(file));
  const pkg = workspace.around(dirname(file)) ?? { name: basename(above) || "root", dir: above };
  const locate: Locate = (name) => (name === pkg.name ? pkg.dir : workspace.find(name)?.dir);
  const catalogWith = (own: Iterable<readonly [string, Source]>): MessageCatalog => {
    const messages = new Map([...own].map(([name, source]) => [`${pkg.name}/${name}`, source]));
    return new MessageCatalog(locate, { packages: workspace.packages.keys(), messages });
  };
  const name = basename(file, extname(file));
  const type = `${pkg.name}/${name}`;
  if (file.endsWith(".srv")) return catalogWith([]).service(type, readSource(file));
  if (file.endsWith(".action")) return catalogWith(expandAction(file)).message(`${type}Action`);
  return catalogWith([[name, readSource(file)]]).message(type);
}

function fromName(workspace: Workspace, type: string): Message | Service {
  const locate: Locate = (name) => workspace.find(name)?.dir;
  const catalog = new MessageCatalog(locate, { packages: workspace.packages.keys() });
  if (findSource(type, "msg", locate)) return catalog.message(type);
  if (findSource(type, "srv", locate)) return catalog.service(type);
  const [, service = "", half] = /^(.+)(Request|Response)$/.exec(type) ?? [];
  if (half && findSource(service, "srv", locate)) {
    return catalog.service(service)[half === "Request" ? "request" : "response"];
  }
  // Either call fails; the kind decides where it looks for a near match.
  const { pkg, name } = splitType(type);
  const dir = locate(pkg);
  return dir !== undefined && didYouMean(name, typeNames(dir, "srv")) ? catalog.service(type) : catalog.message(type);
}
