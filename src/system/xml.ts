import { Parser, type ParserOptions } from "xml2js/lib/parser.js";
import { type Diagnostic, diagnostic, DiagnosticError, fail } from "./diagnostic.js";
import { readText } from "./text.js";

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

/** The tokenizer inside xml2js, which alone knows positions and open tags. */
interface Tokenizer {
  readonly startTagPosition: number;
  readonly tags: readonly { readonly name: string }[];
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

export function readXml(file: string): XmlElement {
  return parseXml(readText(file), file);
}

/** XML reads a line break or tab in an attribute's value as a space; `rawAttributes` keeps it, as rospack does. */
export function parseXml(text: string, file: string, { rawAttributes = false } = {}): XmlElement {
  const source = mend(text, rawAttributes);
  const lineAt = lineCounter(source);
  const startLines: number[] = [];
  const openLines: number[] = [];
  let root: Node | undefined;
  let problem: Diagnostic | undefined;

  // xml2js swallows what its listeners throw, so the problem is kept aside and the throw only stops the parse.
  const stop = (message: string, hint = "is it the right file?"): never => {
    problem ??= diagnostic("error", message, { file, line: lineAt(tokenizer.startTagPosition), hint });
    throw new DiagnosticError([problem]);
  };
  const noteStartTag = (name: string): string => {
    const depth = tokenizer.tags.length;
    if (depth > MAX_DEPTH && root === undefined) stop(`elements are nested deeper than the limit of ${MAX_DEPTH}`);
    openLines[depth] = lineAt(tokenizer.startTagPosition);
    startLines.push(openLines[depth]);
    return name;
  };
  const parser = new Parser({ ...ORDERED_TREE, tagNameProcessors: [noteStartTag] });
  const tokenizer = (parser as unknown as { saxParser: Tokenizer }).saxParser;
  parser.on("end", (node: Node | null) => (root ??= node ?? undefined));
  parser.on("error", (error: Error) => {
    // ROS's own readers ignore what follows the root element.
    if (root !== undefined || problem !== undefined) return;
    const open = tokenizer.tags.at(-1);
    stop(
      `this is not well-formed XML: ${error.message.split("\n")[0]?.replace(/\.$/, "").toLowerCase()}`,
      open && `check the tags and quotes after <${open.name}>, opened on line ${openLines[tokenizer.tags.length]}`,
    );
  });
  parser.parseString(source);

  if (problem !== undefined) throw new DiagnosticError([problem]);
  if (root === undefined) return fail("the file holds no XML element", { file, hint: "is it the right file?" });
  return toElement(root, startLines.values());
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

const PIECE = /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<[a-zA-Z_](?:[^<>"']+|"[^"]*"|'[^']*'){0,1000}|&[^<]*/gs;

/** Mends a bare `&`, `--` in a comment, and attributes with no space between. Every tag keeps its line. */
function mend(text: string, rawAttributes: boolean): string {
  const breaksIn = (piece: string): string => piece.replace(/[^\n]+/g, "");
  const mendValue = (quoted: string): string =>
    rawAttributes ? `${quoted} ` : `${quoted.replace(/[\n\t]/g, " ")} ${breaksIn(quoted)}`;
  return text.replace(PIECE, (piece) => {
    if (piece.startsWith("<!")) return /^<!--.*-->$/s.test(piece) ? `<!-- ${breaksIn(piece)} -->` : piece;
    const escaped = piece.replace(BARE_AMPERSAND, "&amp;");
    return piece.startsWith("<") ? escaped.replace(/"[^"]*"|'[^']*'/g, mendValue) : escaped;
  });
}

/** Gives the line of each of a rising series of offsets. */
function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let nextBreak = text.indexOf("\n");
  return (offset) => {
    for (; nextBreak !== -1 && nextBreak < offset; line++) nextBreak = text.indexOf("\n", nextBreak + 1);
    return line;
  };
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
