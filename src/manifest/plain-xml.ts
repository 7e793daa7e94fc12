import type { XmlElement } from "../system/xml.js";

interface OpenElement extends XmlElement {
  readonly children: XmlElement[];
  text: string;
}

const NAME = "[a-zA-Z][\\w.-]*";

/** Text, and then a comment, a declaration, an end tag or a start tag. */
const STEP = new RegExp(
  `([^<&]*)<(?:!--[^]*?-->|\\?xml[^<>]*\\?>|/(${NAME})>|(${NAME})((?:[ \\n\\t]+${NAME}="[^"&]*"){0,20})[ \\n\\t]*(/?)>)`,
  "y",
);
const ATTRIBUTE = new RegExp(`(${NAME})="([^"]*)"`, "g");

const MAX_DEPTH = 10;

/**
 * Reads what nearly every manifest is: well-formed tags with double-quoted attributes, text and comments. It gives what
 * parseXml gives, several times sooner, which a workspace of thousands needs. Anything else is left to parseXml.
 */
export function parsePlainXml(text: string): XmlElement | undefined {
  const open: OpenElement[] = [];
  let line = 1;
  let nextBreak = text.indexOf("\n");
  STEP.lastIndex = 0;
  for (let step = STEP.exec(text); step !== null && open.length < MAX_DEPTH; step = STEP.exec(text)) {
    const [, before = "", endName, name, attributes = "", slash] = step;
    const parent = open.at(-1);
    if (parent !== undefined) parent.text += before;
    else if (/[^ \n\t]/.test(before)) return undefined;

    if (name !== undefined) {
      for (; nextBreak !== -1 && nextBreak < step.index + before.length; line++)
        nextBreak = text.indexOf("\n", nextBreak + 1);
      const element: OpenElement = { name, attributes: readAttributes(attributes), children: [], text: "", line };
      parent?.children.push(element);
      if (slash === "") open.push(element);
      else if (parent === undefined) return element;
    } else if (endName !== undefined) {
      if (open.pop()?.name !== endName) return undefined;
      if (open.length === 0) return parent;
    }
  }
  return undefined;
}

function readAttributes(text: string): Record<string, string> {
  const attributes: Record<string, string> = {};
  for (let found = ATTRIBUTE.exec(text); found !== null; found = ATTRIBUTE.exec(text)) {
    const [, name = "", value = ""] = found;
    if (!Object.hasOwn(attributes, name)) attributes[name] = value;
  }
  return attributes;
}
