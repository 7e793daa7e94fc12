import { Refusal } from "../../ros/api-method.js";
import { ParamTree } from "../../ros/master/param-tree.js";
import { resolveName } from "../../ros/names.js";
import type { XmlRpcValue } from "../../ros/xmlrpc/value.js";
import { fail, type Place } from "../../system/diagnostic.js";

type Params = Iterable<readonly [string, { readonly value: XmlRpcValue; readonly place?: Place }]>;

/** What a new master starts with. It runs in this process, so XML-RPC's limits and its cost in memory are spared. */
export function initialParams(...sources: readonly Params[]): ParamTree {
  const tree = new ParamTree();
  for (const source of sources) {
    for (const [name, { value, place }] of source) {
      refuseUnsendable(name, name, place);
      refuseUnsendable(name, value, place);
      try {
        tree.set(resolveName(name, "/roslaunch"), ownCopy(value));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        fail(`the master refuses the parameter ${name}: ${error.message}`, place);
      }
    }
  }
  return tree;
}

/** The master changes its dictionaries in place, and the file's next test must not see that. */
function ownCopy(value: XmlRpcValue): XmlRpcValue {
  return value instanceof Map ? new Map([...value].map(([key, item]) => [key, ownCopy(item)])) : value;
}

/** Neither roscpp nor rospy has a type for these. */
function refuseUnsendable(name: string, value: XmlRpcValue, place?: Place): void {
  if (value === null)
    fail(`the parameter ${name} has an empty value`, { ...place, hint: `write "" for an empty string` });
  if (typeof value === "bigint" && BigInt.asIntN(32, value) !== value) {
    fail(`the parameter ${name} holds ${value}, which does not fit in 32 bits`, {
      ...place,
      hint: "write it as a double or a string",
    });
  }
  if (typeof value === "string" && /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(value)) {
    const hint = "remove it, or load the data with binfile or !!binary";
    fail(`the parameter ${name} holds a control character, which XML-RPC cannot carry`, { ...place, hint });
  }
  if (value instanceof Map) for (const entry of value) refuseUnsendable(name, entry, place);
  if (Array.isArray(value)) for (const item of value) refuseUnsendable(name, item, place);
}
