import type { ParserOptions } from "xml2js";
import { type Diagnostic, diagnostic, DiagnosticError, fail } from "../diagnostic.js";
import { loadParser } from "./load-xml2js.cjs";
import type { Decoded } from "../encodings/decoding.js";
import { decodeXml } from "../encodings/xml-encoding.js";
import { readDecoded } from "../text.js";

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: readonly XmlElement[];
  /** The element's own text and CDATA, untrimmed. */
  readonly text: string;
  readonly line: number;
}

/** An element as xml2js builds it. */
interface Node {
  readonly "#name": string;
  readonly $?: Record<string, string>;
  readonly $$?: readonly Node[];
  readonly "#text"?: string;
}

/** A tag, comment or declaration. xml2js tells no positions, so they are looked up in the text. */
interface Markup {
  readonly offset: number;
  readonly line: number;
  readonly isStartTag: boolean;
}

const MAX_DEPTH = 200;

const ORDERED_TREE: ParserOptions = {
  explicitRoot: false,
  explicitChildren: true,
  preserveChildrenOrder: true,
  // Text comes as children named __text__, the only form in which xml2js keeps white space.
  charsAsChildren: true,
  includeWhiteChars: true,
  explicitCharkey: true,
  charkey: "#text",
};

/** The text of an XML file, in the encoding that it declares. */
export function readXmlText(file: string): Decoded {
  return readDecoded(file, decodeXml);
}

/** XML reads a line break or tab in an attribute's value as a space; `rawAttributes` keeps it, as rospack does. */
export function parseXml(text: string, file: string, { rawAttributes = false } = {}): XmlElement {
  const source = mend(text, rawAttributes);
  const markup = findMarkup(source);
  const startLines = markup.filter(({ isStartTag }) => isStartTag).map(({ line }) => line);
  const upcomingLines = startLines.values();
  const open: { name: string; line?: number }[] = [];
  let root: Node | undefined;
  let problem: Diagnostic | undefined;

  // xml2js swallows what its listeners throw, so the problem is kept aside and the throw only stops the parse.
  const stop = (message: string, line = 1, hint = "is it the right file?"): never => {
    problem ??= diagnostic("error", message, { file, line, hint });
    throw new DiagnosticError([problem]);
  };
  const onStartTag = (name: string): string => {
    const line = upcomingLines.next().value;
    if (open.push({ name, line }) > MAX_DEPTH && root === undefined) {
      stop(`elements are nested deeper than the limit of ${MAX_DEPTH}`, line);
    }
    return name;
  };
  const onEndTag = (_path: string, _siblings: unknown, node: Node): Node => {
    open.pop();
    return node;
  };
  const Parser = loadParser();
  const parser = new Parser({ ...ORDERED_TREE, tagNameProcessors: [onStartTag], validator: onEndTag });
  parser.on("end", (node: Node | null) => (root ??= node ?? undefined));
  parser.on("error", (error: Error) => {
    // ROS's own readers ignore what follows the root element.
    if (root !== undefined || problem !== undefined) return;
    const { reason, offset } = readError(error, source);
    const inner = open.at(-1);
    stop(
      `this is not well-formed XML: ${reason}`,
      markup.findLast((each) => each.offset < offset)?.line,
      inner && `check the tags and quotes after <${inner.name}>, opened on line ${inner.line}`,
    );
  });
  parser.parseString(source);

  if (problem !== undefined) throw new DiagnosticError([problem]);
  if (root === undefined) return fail("the file holds no XML element", { file, hint: "is it the right file?" });
  return toElement(root, startLines.values());
}

/** xml2js gives the place of the offending character only in its message, counting lines from 0 and columns from 1. */
function readError({ message }: Error, source: string): { reason: string; offset: number } {
  const [, reason = "", line = 0, column = 0] = /^(.*?)\.?$(?:\nLine: (\d+)\nColumn: (\d+))?/m.exec(message) ?? [];
  const lineStart = source.split("\n", Number(line)).reduce((sum, { length }) => sum + length + 1, 0);
  return { reason: reason.toLowerCase(), offset: lineStart + Number(column) - 1 };
}

export function escapeXml(text: string): string {
  // XML 1.0 cannot hold control characters or lone surrogates, even as references.
  return text
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd")
    .replace(/[&<>"\r]/g, (character) => references[character] ?? character);
}

const references: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\r": "&#13;",
};

const BARE_AMPERSAND = /&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g;

export function escapeBareAmpersands(text: string): string {
  return text.replace(BARE_AMPERSAND, "&amp;");
}

const PIECE = /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<[a-zA-Z_](?:[^<>"']+|"[^"]*"|'[^']*'){0,1000}|&[^<]*/gs;

/** Mends a bare `&`, `--` in a comment, and attributes with no space between. Every tag keeps its line. */
function mend(text: string, rawAttributes: boolean): string {
  const breaksIn = (piece: string): string => piece.replace(/[^\n]+/g, "");
  const mendValue = (quoted: string): string =>
    rawAttributes ? `${quoted} ` : `${quoted.replace(/[\n\t]/g, " ")} ${breaksIn(quoted)}`;
  return text.replace(PIECE, (piece) => {
    if (piece.startsWith("<!")) return /^<!--.*-->$/s.test(piece) ? `<!-- ${breaksIn(piece)} -->` : piece;
    const escaped = escapeBareAmpersands(piece);
    return piece.startsWith("<") ? escaped.replace(/"[^"]*"|'[^']*'/g, mendValue) : escaped;
  });
}

const MARKUP =
  /<\s*!\[CDATA\[.*?(?:\]\]>|$)|<\s*!--.*?(?:-->|$)|<\s*\?.*?(?:\?>|$)|<(?:[^<>"']+|"[^"]*"?|'[^']*'?){0,1000}/gis;

function findMarkup(text: string): Markup[] {
  let line = 1;
  let nextBreak = text.indexOf("\n");
  return Array.from(text.matchAll(MARKUP), ({ 0: piece, index: offset }) => {
    for (; nextBreak !== -1 && nextBreak < offset; line++) nextBreak = text.indexOf("\n", nextBreak + 1);
    return { offset, line, isStartTag: !/^<\s*[!?/]/.test(piece) };
  });
}

/** `lines` yields the line of each start tag, in document order. */
function toElement(node: Node, lines: Iterator<number, undefined>): XmlElement {
  const line = lines.next().value ?? 1;
  const children: XmlElement[] = [];
  let text = "";
  for (const child of node.$$ ?? []) {
    if (child["#name"] === "__text__") text += child["#text"] ?? "";
    else children.push(toElement(child, lines));
  }
  return { name: node["#name"], attributes: node.$ ?? {}, children, text, line };
}
