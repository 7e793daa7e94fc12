// What the master's and the nodes' XML-RPC APIs have in common: every answer is [code, message, value].
import { callXmlRpc, type CallOptions } from "./xmlrpc/client.js";
import type { XmlRpcValue } from "./xmlrpc/value.js";

export const SUCCESS = 1n;
/** The call was in order, and could not be carried out. */
export const FAILURE = 0n;
/** The caller's mistake. */
export const ERROR = -1n;

export type Reply = [code: bigint, message: string, value: XmlRpcValue];

/** A failure of the master, of another node, or of the way there. */
export class RosError extends Error {
  override readonly name = "RosError";

  constructor(
    message: string,
    /** The status code of the API, -1 or 0, when the other side gave one. */
    readonly code?: number,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  // Node tries each address of a name, and reports the failures together under an empty message.
  if (error instanceof AggregateError) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** Resolves to the value of a successful answer. */
export async function callApi(
  uri: string,
  method: string,
  args: readonly XmlRpcValue[],
  options?: CallOptions,
): Promise<XmlRpcValue> {
  const reply = await callXmlRpc(uri, method, args, options).catch((error: unknown) => {
    throw new RosError(`${method} failed at ${uri}: ${messageOf(error)}`);
  });
  const [code, message, value] = Array.isArray(reply) ? reply : [];
  if (value === undefined) throw new RosError(`${uri} did not answer ${method} as ROS does`);
  if (code !== SUCCESS) throw new RosError(`${method}: ${String(message)}`, Number(code));
  return value;
}
