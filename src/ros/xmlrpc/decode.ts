import { isUtf8 } from "node:buffer";
import { SaxesParser } from "saxes";
import { DateTime, Fault, MAX_NESTING, type XmlRpcStruct, type XmlRpcValue } from "./value.js";

interface Element {
  readonly name: string;
  readonly children: Element[];
  text: string;
}

/** Bounds the memory that a body of tiny elements can take. */
const MAX_ELEMENTS = 2_000_000;

/** A level of nesting takes three elements, such as value, array and data. The envelope takes five. */
const MAX_CALL_DEPTH = 3 * MAX_NESTING + 5;
/** An answer can hold a deep value under a deep name, inside a multicall. */
const MAX_RESPONSE_DEPTH = 3 * MAX_CALL_DEPTH;

export function decodeCall(body: Buffer): { method: string; args: XmlRpcValue[] } {
  const call = child(parse(body, MAX_CALL_DEPTH), "methodCall");
  const params = call.children.find(({ name }) => name === "params")?.children ?? [];
  return { method: child(call, "methodName").text.trim(), args: params.map((param) => valueOf(child(param, "value"))) };
}

/** Throws the fault, if that is what came. */
export function decodeResponse(body: Buffer): XmlRpcValue {
  const response = child(parse(body, MAX_RESPONSE_DEPTH), "methodResponse");
  const fault = response.children.find(({ name }) => name === "fault");
  if (fault === undefined) return valueOf(child(child(child(response, "params"), "param"), "value"));
  const details = valueOf(child(fault, "value"));
  throw new Fault(String(details instanceof Map ? details.get("faultString") : details));
}

function parse(body: Buffer, maxDepth: number): Element {
  const document: Element = { name: "document", children: [], text: "" };
  const parents: Element[] = [];
  let current = document;
  let count = 0;
  const addText = (text: string): void => void (current.text += text);
  const parser = new SaxesParser({ position: false });
  parser.on("opentag", ({ name }) => {
    if (parents.push(current) > maxDepth) throw new Fault(`values are nested deeper than the limit of ${MAX_NESTING}`);
    if (++count > MAX_ELEMENTS) throw new Fault(`there are more XML elements than the limit of ${MAX_ELEMENTS}`);
    const element: Element = { name, children: [], text: "" };
    current.children.push(element);
    current = element;
  });
  parser.on("closetag", () => (current = parents.pop() ?? document));
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("doctype", () => {
    throw new Fault("a DOCTYPE is not allowed: entities are never expanded");
  });
  parser.on("error", ({ message }) => {
    throw new Fault(`this is not well-formed XML: ${message}`);
  });
  parser.write(keepCarriageReturns(body.toString(isUtf8(body) ? "utf8" : "latin1"))).close();
  return document;
}

/** ROS's libraries write a carriage return bare, and XML would read that as a line feed. */
function keepCarriageReturns(xml: string): string {
  return xml.includes("\r") ? xml.replace(/<(?:string|value)>[^<]+/g, (text) => text.replaceAll("\r", "&#13;")) : xml;
}

function child(parent: Element, name: string): Element {
  const found = parent.children.find((each) => each.name === name);
  if (found === undefined) throw new Fault(`the ${parent.name} has no <${name}>`);
  return found;
}

function valueOf({ children: [typed], text }: Element): XmlRpcValue {
  switch (typed?.name) {
    case undefined:
      return text;
    case "string":
      return typed.text;
    case "int":
    case "i4":
    case "i8":
      return BigInt(matching(typed, /^[+-]?\d{1,20}$/));
    case "boolean":
      return matching(typed, /^[01]$/) === "1";
    case "double":
      return Number(matching(typed, DOUBLE).replace(/inf.*/i, "Infinity"));
    case "base64":
      return Buffer.from(typed.text, "base64");
    case "dateTime.iso8601":
      return new DateTime(typed.text.trim());
    case "nil":
      return null;
    case "array":
      return child(typed, "data").children.map(valueOf);
    case "struct":
      return structOf(typed);
    default:
      throw new Fault(`<${typed?.name.slice(0, 40)}> is not a type of XML-RPC`);
  }
}

const DOUBLE = /^[+-]?((\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?|inf|infinity|nan)$/i;

function structOf({ children }: Element): XmlRpcStruct {
  return new Map(children.map((member) => [child(member, "name").text, valueOf(child(member, "value"))]));
}

function matching({ name, text }: Element, pattern: RegExp): string {
  const trimmed = text.trim();
  if (!pattern.test(trimmed)) throw new Fault(`"${trimmed.slice(0, 40)}" is not a valid <${name}>`);
  return trimmed;
}
