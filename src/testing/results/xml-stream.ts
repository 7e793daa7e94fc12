import { createReadStream } from "node:fs";
import { SaxesParser } from "saxes";
import { xmlDecoder } from "../../system/encodings/xml-encoding.js";

/** Of any one text or attribute, this many characters are kept. */
export const MAX_TEXT = 16 * 1024;
const MAX_DEPTH = 100;

export type Attributes = Readonly<Record<string, string | undefined>>;

export interface XmlListener {
  readonly open: (name: string, attributes: Attributes) => void;
  readonly text: (text: string) => void;
  readonly close: (name: string) => void;
}

export class MalformedXml extends Error {}

/** gtest and rosunit copy a test's bytes into their XML, so these complaints do not make a result unreadable. */
const FORGIVEN = /disallowed character\.|malformed character entity|"]]>" is disallowed/;

/** Reads an XML file of any size in bounded memory. Throws MalformedXml. */
export async function streamXml(file: string, listener: XmlListener): Promise<void> {
  const parser = new SaxesParser();
  let depth = 0;
  parser.on("error", ({ message }) => {
    if (!FORGIVEN.test(message)) throw new MalformedXml(message.replace(/^(\d+):\d+: (.*?)\.?$/s, "line $1: $2"));
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) parser.fail(`elements are nested over ${MAX_DEPTH} deep`);
    listener.open(name, attributes);
  });
  parser.on("closetag", ({ name }) => {
    depth--;
    listener.close(name);
  });
  parser.on("text", listener.text);
  parser.on("cdata", listener.text);

  let decode: ReturnType<typeof xmlDecoder> | undefined;
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    decode ??= xmlDecoder(chunk);
    // saxes makes an Error for each control character, which would take minutes over a binary dump.
    // eslint-disable-next-line no-control-regex
    parser.write(decode(chunk).replace(/[\0-\x08\v\f\x0e-\x1a\x1c-\x1f]+/g, "\ufffd"));
    clipPendingToken(parser);
  }
  parser.close();
}

/** A bounded copy. V8 would otherwise keep a whole chunk of the file alive for the sake of a slice of it. */
export function clip(text: string): string {
  return Buffer.from(text.slice(0, MAX_TEXT)).toString();
}

/** saxes gathers each token whole and has no limit to set, yet one token may be all that a test printed. */
function clipPendingToken(parser: SaxesParser): void {
  const pending = parser as unknown as Record<"text" | "name" | "entity", string>;
  for (const key of ["text", "name", "entity"] as const) pending[key] = pending[key].slice(0, MAX_TEXT);
}
