import { SUCCESS } from "../../ros/api.js";
import { callXmlRpc } from "../../ros/xmlrpc/client.js";
import type { XmlRpcValue } from "../../ros/xmlrpc/value.js";
import { fail, type Place } from "../../system/diagnostic.js";

type Params = ReadonlyMap<string, { readonly value: XmlRpcValue; readonly place?: Place }>;

/** Sets the parameters in order, in one request. */
export async function uploadParams(masterUri: string, params: Params): Promise<void> {
  const calls = [...params].map(([name, { value, place }]) => {
    refuseUnsendable(name, value, place);
    return new Map<string, XmlRpcValue>([
      ["methodName", "setParam"],
      ["params", ["/roslaunch", name, value]],
    ]);
  });
  const answers = (await callXmlRpc(masterUri, "system.multicall", [calls]).catch((error: Error) =>
    fail(`the parameters could not be set: ${error.message}`),
  )) as XmlRpcValue[];

  for (const [index, [name, { place }]] of [...params].entries()) {
    const answer = answers[index];
    const [code, message] = answer instanceof Map ? [undefined, answer.get("faultString")] : [answer].flat(2);
    if (code !== SUCCESS) fail(`the master refuses the parameter ${name}: ${String(message)}`, place);
  }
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
  if (Array.isArray(value) || value instanceof Map)
    for (const item of value.values()) refuseUnsendable(name, item, place);
}
