import { masterUriFrom } from "../address.js";
import { RosError } from "../api.js";
import { canonicalName, resolveName } from "../names.js";

/** What a node's arguments and environment say about it. */
export interface CommandLine {
  /** The node's full name. */
  readonly name: string;
  readonly masterUri: string;
  readonly host?: string;
  /** Both sides are full names. */
  readonly remaps: ReadonlyMap<string, string>;
  /** `_name:=text`, by full name. */
  readonly params: ReadonlyMap<string, string>;
  /** The arguments that are not ROS's. */
  readonly rest: readonly string[];
}

const ASSIGNMENT = /^([~/\w][\w/]*):=(.*)$/s;

export function readCommandLine(defaultName: string, argv: readonly string[], env: NodeJS.ProcessEnv): CommandLine {
  const given = new Map<string, string>();
  for (const [, left, right = ""] of argv.map((arg) => ASSIGNMENT.exec(arg) ?? [])) if (left) given.set(left, right);

  const base = given.get("__name") || defaultName;
  // Looser than ROS's rule, since launch files give names such as `2d.test` and rospy only warns of them.
  if (!/^[\w.-]+$/.test(base)) {
    throw new RosError(`"${base}" cannot name a node: use letters, digits and underscores, and __ns:= for a namespace`);
  }
  const namespace = canonicalName(`/${given.get("__ns") ?? env.ROS_NAMESPACE ?? ""}`);
  if (!/^[\w./-]+$/.test(namespace)) throw new RosError(`"${namespace}" is not a valid namespace`);
  const name = canonicalName(`${namespace}/${base}`);

  const remaps = new Map<string, string>();
  const params = new Map<string, string>();
  for (const [left, right] of given) {
    if (/^_[^_]/.test(left)) params.set(resolveName(`~${left.slice(1)}`, name), right);
    else if (!left.startsWith("_") && right) remaps.set(resolveName(left, name), resolveName(right, name));
  }
  return {
    name,
    masterUri: given.get("__master") || masterUriFrom(env),
    host: given.get("__hostname") || given.get("__ip"),
    remaps,
    params,
    rest: argv.filter((arg) => !ASSIGNMENT.test(arg)),
  };
}
