import { isDeepStrictEqual } from "node:util";
import { DEFAULT_TEST_TIMEOUT } from "../../model/model.js";
import { canonicalName, isLegalName } from "../../ros/names.js";
import { displayPath, fail } from "../../system/diagnostic.js";
import { readInt } from "../python/numbers/conversions.js";
import { fullName, type LaunchNode } from "../config.js";
import { paramTag, rosparamTag } from "./param-tags.js";
import { childScope } from "./scope.js";
import { splitWords } from "./substitute.js";
import { readChildren, type Tag, type TagReader } from "./tag.js";

const NAME_RULE = "a name starts with a letter, and has only letters, digits and underscores between its slashes";
const DEFAULT_MACHINE_TIMEOUT = 10;
const NODE_ONLY_ATTRIBUTES = ["output", "respawn", "respawn_delay"];
const SHARED_ATTRIBUTES = [
  "pkg",
  "type",
  "name",
  "args",
  "ns",
  "clear_params",
  "cwd",
  "launch-prefix",
  "machine",
  "required",
];

export const envTag: TagReader = {
  attributes: ["name", "value"],
  read: (tag) => void tag.scope.env.set(tag.required("name"), tag.present("value")),
};

export const remapTag: TagReader = {
  attributes: ["from", "to"],
  read(tag) {
    const [from, to] = [canonicalName(tag.required("from")), canonicalName(tag.required("to"))];
    const illegal = [from, to].find((name) => !isLegalName(name));
    if (illegal !== undefined) fail(`"${illegal}" is not a valid ROS name`, { hint: NAME_RULE });
    // The latest remapping of a name also comes last on the command line.
    tag.scope.remaps.delete(from);
    tag.scope.remaps.set(from, to);
  },
};

export const machineTag: TagReader = {
  attributes: ["name", "address", "default", "user", "password", "ssh-port", "env-loader", "timeout"],
  async read(tag) {
    const { loading } = tag.scope;
    const name = tag.required("name");
    const timeout = tag.amount("timeout") ?? DEFAULT_MACHINE_TIMEOUT;
    if (timeout === 0) fail("a timeout must be more than 0 seconds");
    const use = tag.choice("default", ["true", "false", "never"], (text) => text.toLowerCase() || "false");
    const port = amountUnlessEmpty(tag, "ssh-port", readInt) ?? 22;
    const access = ["password", "env-loader"].map((attribute) => tag.optional(attribute) ?? "");
    const machine = {
      address: tag.required("address"),
      user: tag.optional("user") || undefined,
      settings: [port, timeout, use === "never", ...access],
    };
    if (!isDeepStrictEqual(machine, loading.config.machines.get(name) ?? machine)) {
      fail(`there is already a machine named "${name}", with other settings`, { hint: "rename one" });
    }
    loading.config.machines.set(name, machine);
    if (use === "true") loading.defaultMachine = name;
    await readChildren(tag.element, tag.scope, {});
  },
};

function amountUnlessEmpty(tag: Tag, ...args: Parameters<Tag["amount"]>): number | undefined {
  return tag.optional(args[0]) === "" ? undefined : tag.amount(...args);
}

export const nodeTag: TagReader = {
  attributes: [...SHARED_ATTRIBUTES, ...NODE_ONLY_ATTRIBUTES],
  async read(tag) {
    const { config, nodesByName } = tag.scope.loading;
    const respawnDelay = tag.amount("respawn_delay") ?? 0;
    const node: LaunchNode = {
      ...(await readNode(tag, tag.required("name"))),
      toScreen: tag.choice("output", ["log", "screen"]) === "screen",
      required: tag.flag("required"),
      respawnDelay: tag.flag("respawn") ? respawnDelay : undefined,
    };
    if (node.required && node.respawnDelay !== undefined) fail("a node cannot be both required and respawned");
    const first = nodesByName.get(fullName(node))?.place;
    if (first) {
      fail(`there is already a node named ${fullName(node)}, at ${displayPath(first.file)}:${first.line}`, {
        hint: "rename one, or put them in different namespaces",
      });
    }
    nodesByName.set(fullName(node), node);
    config.nodes.push(node);
  },
};

export const testTag: TagReader = {
  attributes: [...SHARED_ATTRIBUTES, "test-name", "time-limit", "retry"],
  async read(tag) {
    const testName = tag.required("test-name");
    const misplaced = NODE_ONLY_ATTRIBUTES.find((attribute) => attribute in tag.element.attributes);
    if (misplaced !== undefined) fail(`a <test> cannot have "${misplaced}"`, { hint: "remove the attribute" });
    // This must be valid, though it changes nothing for a test.
    tag.flag("required");
    const timeLimit = amountUnlessEmpty(tag, "time-limit") ?? DEFAULT_TEST_TIMEOUT;
    if (timeLimit === 0) fail("a time-limit must be more than 0 seconds");
    const retries = amountUnlessEmpty(tag, "retry", readInt) ?? 0;
    const node = await readNode(tag, tag.optional("name") || testName);
    tag.scope.loading.config.tests.push({ ...node, testName, timeLimit, retries });
  },
};

async function readNode(tag: Tag, name: string): Promise<LaunchNode> {
  if (/[/~]/.test(name)) fail(`the node name "${name}" holds a namespace`, { hint: `put that part in ns="…"` });
  if (!isLegalName(name)) tag.warn(`"${name}" is not a valid ROS name`, NAME_RULE);
  const { scope } = tag;
  const { namespace } = childScope(scope, tag.namespace());
  tag.clearsParams();
  const attributes = {
    pkg: tag.required("pkg"),
    type: tag.required("type"),
    args: splitWords(tag.optional("args") ?? "", scope),
    launchPrefix: splitWords(tag.optional("launch-prefix") ?? "", scope),
    runsInPlace: tag.choice("cwd", ["ROS_HOME", "ros_home", "node"]) === "node",
    machine: tag.optional("machine") || scope.loading.defaultMachine,
  };

  const inside = childScope(scope, namespace + name);
  await readChildren(tag.element, inside, {
    env: envTag,
    remap: remapTag,
    param: paramTag(true),
    rosparam: rosparamTag,
  });
  for (const [key, param] of inside.privateParams) {
    scope.loading.config.params.set(canonicalName(inside.namespace + key), param);
  }
  const { remaps, env } = inside;
  return { ...attributes, place: tag.place, name, namespace, remaps, env, toScreen: false, required: false };
}
