// roscpp matches XML-RPC as text, so nothing here has an attribute, a self-closing tag or a numeric reference.
import { DateTime, Fault, faultValue, MAX_BODY_BYTES, type XmlRpcValue } from "./value.js";

const PROLOG = '<?xml version="1.0"?>\n';

export function encodeCall(method: string, args: readonly XmlRpcValue[]): string {
  const params = encodeEach(args, (arg) => `<param>${encodeValue(arg)}</param>`);
  return `${PROLOG}<methodCall><methodName>${escape(method)}</methodName><params>${params}</params></methodCall>\n`;
}

export function encodeResponse(value: XmlRpcValue): string {
  return responseWith(encodeTyped(value));
}

/** An array whose items are made one at a time, so that no more are made than fit. */
export function encodeResponses(items: Iterable<XmlRpcValue>): string {
  return responseWith(encodeArray(items));
}

function responseWith(typed: string): string {
  return `${PROLOG}<methodResponse><params><param><value>${typed}</value></param></params></methodResponse>\n`;
}

export function encodeFault(error: unknown): string {
  return `${PROLOG}<methodResponse><fault>${encodeValue(faultValue(error))}</fault></methodResponse>\n`;
}

function encodeValue(value: XmlRpcValue): string {
  return `<value>${encodeTyped(value)}</value>`;
}

function encodeTyped(value: XmlRpcValue): string {
  if (typeof value === "string") return `<string>${escape(value)}</string>`;
  if (typeof value === "bigint")
    return BigInt.asIntN(32, value) === value ? `<int>${value}</int>` : `<i8>${value}</i8>`;
  if (typeof value === "number") return `<double>${formatDouble(value)}</double>`;
  if (typeof value === "boolean") return `<boolean>${Number(value)}</boolean>`;
  if (value === null) return "<nil></nil>";
  if (Array.isArray(value)) return encodeArray(value);
  if (value instanceof DateTime) return `<dateTime.iso8601>${escape(value.text)}</dateTime.iso8601>`;
  if (value instanceof Uint8Array) return `<base64>${Buffer.from(value).toString("base64")}</base64>`;
  const members = encodeEach(
    value,
    ([key, item]) => `<member><name>${escape(key)}</name>${encodeValue(item)}</member>`,
  );
  return `<struct>${members}</struct>`;
}

function encodeArray(items: Iterable<XmlRpcValue>): string {
  return `<array><data>${encodeEach(items, encodeValue)}</data></array>`;
}

/** Stops at the limit, since a small multicall can ask for a large parameter many times. */
function encodeEach<T>(items: Iterable<T>, encode: (item: T) => string): string {
  let text = "";
  for (const item of items) {
    text += encode(item);
    if (text.length > MAX_BODY_BYTES) throw new Fault(`the data is over the limit of ${MAX_BODY_BYTES / 2 ** 20} MiB`);
  }
  return text;
}

function formatDouble(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  return Object.is(value, -0) ? "-0.0" : String(value).replace(/^-?\d+$/, "$&.0");
}

function escape(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}
