import { resolve } from "node:path";
import { diagnostic, diagnosticsOf, displayPath, fail } from "../system/diagnostic.js";
import { isFile } from "../system/files.js";
import { didYouMean } from "../system/suggest.js";
import { requireWellFormed } from "../system/xml/well-formed.js";
import { parseXml, readXmlText, type XmlElement } from "../system/xml/xml.js";
import type { LaunchConfig } from "./config.js";
import { envTag, machineTag, nodeTag, remapTag, testTag } from "./tags/node-tags.js";
import { paramTag, rosparamTag } from "./tags/param-tags.js";
import { childScope, rootScope, type LaunchWorld, type Loading, type Scope } from "./tags/scope.js";
import { substitute } from "./tags/substitute.js";
import { MAX_TAGS, readChildren, Tag, type TagReader } from "./tags/tag.js";

const MAX_INCLUDE_DEPTH = 256;

/** Resolves a launch file as roslaunch does. Its faults are returned in the config, not thrown. */
export async function loadLaunchFile(
  file: string,
  givenArgs: ReadonlyMap<string, string>,
  world: LaunchWorld,
): Promise<LaunchConfig> {
  const config: LaunchConfig = {
    nodes: [],
    tests: [],
    params: new Map(),
    includes: [],
    machines: new Map(),
    diagnostics: [],
  };
  const loading: Loading = {
    ...world,
    config,
    files: new Map(),
    nodesByName: new Map(),
    folders: new Set(),
    tagsRead: 0,
  };
  const args = new Map([...givenArgs].filter(([name, value]) => isUsable(name, value)));
  for (const [name, value] of [...givenArgs].filter(([each]) => !args.has(each))) {
    const hint = "a value cannot be empty or hold :=, and a name cannot start with one underscore";
    config.diagnostics.push(diagnostic("warning", `${name}:=${value} is ignored, as roslaunch ignores it`, { hint }));
  }
  try {
    await readFile(rootScope(loading, file, givenArgs.get("__ns") ?? world.env.ROS_NAMESPACE ?? "/", args));
  } catch (error) {
    config.diagnostics.push(...diagnosticsOf(error));
  }
  world.signal.throwIfAborted();
  if (loading.tagsRead > MAX_TAGS) {
    const message = `the file and its includes are over the limit of ${MAX_TAGS} tags`;
    config.diagnostics.push(diagnostic("error", message, { file, hint: "look for files that include each other" }));
  }
  // A file that is included many times has each of its faults that many times.
  const distinct = new Map(config.diagnostics.map((each) => [JSON.stringify(each), each]));
  return { ...config, diagnostics: [...distinct.values()] };
}

function isUsable(name: string, value: string): boolean {
  return value !== "" && !value.includes(":=") && !/^_[^_]/.test(name);
}

async function readFile(scope: Scope): Promise<void> {
  const { file, loading } = scope;
  const root = loading.files.get(file)?.root ?? readRoot(file, loading);
  if (root.attributes.deprecated) new Tag(root, scope).warn(`this file is deprecated: ${root.attributes.deprecated}`);
  await readChildren(root, scope, launchReaders);
}

function readRoot(file: string, { files }: Loading): XmlElement {
  const { text, guess } = readXmlText(file);
  const root = parseXml(text, file);
  if (root.name !== "launch") {
    fail(`the file starts with <${root.name}>, not <launch>`, { file, line: root.line, hint: "is it a launch file?" });
  }
  requireWellFormed(text, file);
  refuseInnerLaunch(root, file);
  files.set(file, { root, guess });
  return root;
}

function refuseInnerLaunch({ children }: XmlElement, file: string): void {
  for (const child of children) {
    if (child.name === "launch")
      fail("a file can have only one <launch>", { file, line: child.line, hint: "write <group>" });
    refuseInnerLaunch(child, file);
  }
}

/** Reads `<arg>` tags into `target`: their own scope, or the scope of the file that their `<include>` brings in. */
function argTag(target?: Scope): TagReader {
  return {
    attributes: ["name", "value", "default", "doc"],
    read(tag) {
      const { args, declaredArgs, hasAllArgs } = target ?? tag.scope;
      const name = tag.required("name");
      if (declaredArgs.has(name) && !hasAllArgs) fail(`the argument "${name}" is declared twice`);
      const [value, otherwise] = [tag.optional("value"), tag.optional("default")];
      declaredArgs.add(name);
      substitute(tag.element.attributes.doc ?? "", tag.scope);
      if (value !== undefined && otherwise !== undefined) fail(`the argument "${name}" has both a value and a default`);
      if (value !== undefined && args.has(name) && !hasAllArgs) {
        fail(`the argument "${name}" has a fixed value, so it cannot be passed`, {
          hint: `write "default" for "value"`,
        });
      }
      const settled = value ?? args.get(name) ?? otherwise;
      if (settled !== undefined) args.set(name, settled);
      else if (target) fail(`the argument "${name}" is passed without a value`, { hint: `add value="…"` });
    },
  };
}

/** `clear_params` asks for nothing more: it applies before any parameter is set, and our master starts empty. */
function enterNamespace(tag: Tag): Scope {
  const namespace = tag.namespace();
  if (tag.clearsParams() && namespace === undefined) fail("clear_params needs a namespace", { hint: `add ns="…"` });
  return childScope(tag.scope, namespace);
}

const groupTag: TagReader = {
  attributes: ["ns", "clear_params"],
  read: (tag) => readChildren(tag.element, enterNamespace(tag), launchReaders),
};

const includeTag: TagReader = {
  attributes: ["file", "ns", "clear_params", "pass_all_args"],
  async read(tag) {
    const { loading, privateParams } = tag.scope;
    const file = resolve(loading.cwd, tag.required("file"));
    if (!isFile(file)) {
      fail(`the included file ${displayPath(file)} does not exist`, {
        hint: "start it with $(find PKG) or $(dirname)",
      });
    }
    const hasAllArgs = tag.flag("pass_all_args");
    const outer = enterNamespace(tag);
    const args = new Map(hasAllArgs ? outer.args : []);
    const passing = { ...outer, args, declaredArgs: new Set<string>(), hasAllArgs };
    await readChildren(tag.element, outer, { env: envTag, arg: argTag(passing) });

    const inner: Scope = {
      ...passing,
      file,
      declaredArgs: new Set(),
      anonymousNames: new Map(),
      // In roslaunch, an included file adds to its parent's private parameters if the parent has any.
      privateParams: privateParams.size > 0 ? privateParams : new Map(privateParams),
      chain: extendChain(tag.scope, { file, args: JSON.stringify([...args]) }),
    };
    loading.config.includes.push({ place: tag.place, file });
    await readFile(inner);

    const unused = hasAllArgs ? undefined : [...passing.declaredArgs].find((name) => !inner.declaredArgs.has(name));
    if (unused === undefined || loading.tagsRead > MAX_TAGS) return;
    fail(`${displayPath(file)} has no argument "${unused}"`, {
      hint: didYouMean(unused, inner.declaredArgs) ?? "declare it there, or do not pass it",
    });
  },
};

/** A file may include itself, as long as its arguments change and so can end the recursion. */
function extendChain({ chain }: Scope, link: Scope["chain"][number]): Scope["chain"] {
  const start = chain.findIndex(({ file, args }) => file === link.file && args === link.args);
  if (start >= 0) {
    const loop = [...chain.slice(start), link].map(({ file }) => displayPath(file)).join(" -> ");
    fail(`the includes go round in a loop: ${loop}`, { hint: "remove one of these includes" });
  }
  if (chain.length >= MAX_INCLUDE_DEPTH) {
    fail(`includes nest deeper than the limit of ${MAX_INCLUDE_DEPTH}`, { hint: "does the recursion ever end?" });
  }
  return [...chain, link];
}

const launchReaders: Readonly<Record<string, TagReader>> = {
  arg: argTag(),
  env: envTag,
  group: groupTag,
  include: includeTag,
  machine: machineTag,
  // Obsolete: roslaunch ignores it too.
  master: { attributes: ["auto", "uri"], read: () => undefined },
  node: nodeTag,
  param: paramTag(false),
  remap: remapTag,
  rosparam: rosparamTag,
  test: testTag,
};
