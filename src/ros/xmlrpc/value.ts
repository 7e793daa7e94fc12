/** An XML-RPC `dateTime.iso8601`, kept as text because it names no time zone: `20240131T12:00:00`. */
export class DateTime {
  constructor(readonly text: string) {}
}

/** An int is a bigint and a double is a number, so 1 and 1.0 stay apart. A struct is a Map, so any key is a key. */
export type XmlRpcValue =
  null | boolean | bigint | number | string | Uint8Array | DateTime | XmlRpcValue[] | XmlRpcStruct;

export type XmlRpcStruct = Map<string, XmlRpcValue>;

/** The largest request or response. */
export const MAX_BODY_BYTES = 64 * 2 ** 20;

/** How deep the arrays and structs of a call, or the parts of a parameter's name, may nest. */
export const MAX_NESTING = 128;

/** A call that XML-RPC itself refuses, as opposed to one that a ROS method answers with a failure code. */
export class Fault extends Error {
  override readonly name = "Fault";
}

export function faultValue(error: unknown): XmlRpcStruct {
  return new Map<string, XmlRpcValue>([
    ["faultCode", 1n],
    ["faultString", error instanceof Error ? error.message : String(error)],
  ]);
}
