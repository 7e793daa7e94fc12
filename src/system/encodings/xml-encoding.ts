import { isAscii, isUtf8 } from "node:buffer";
import { errorCode } from "../diagnostic.js";
import { decodeAs, decodeUndeclared, decoderFor, wideEncoding, type Decoded, type Decoder } from "./decoding.js";

/** A UTF-8 BOM keeps this from matching, and so overrules the declaration, which editors do not update. */
const DECLARATION = /^[ \t\r\n]*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'>]*)["']/;

/** Names from Python and Windows that TextDecoder lacks, and those to which it gives the meaning that browsers do. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(iso-?8859-?1|latin-?1|l1)$/, "latin1"],
  [/^((us-)?ascii|utf-?8-sig|cp65001)$/, "utf-8"],
  [/^((cp|ms|windows)-?936|euc-?cn)$/, "gbk"],
  [/^(cp|ms|windows)-?932$/, "shift_jis"],
  [/^((cp|ms)-?949|euckr)$/, "euc-kr"],
  [/^(cp|ms|windows)-?950$/, "big5"],
  [/^eucjp$/, "euc-jp"],
  [/^(?:cp|windows)-?(874|125\d)$/, "windows-$1"],
  [/^latin-?9$/, "iso-8859-15"],
  [/^latin-(\d)$/, "latin$1"],
  [/^mac-?roman$/, "macintosh"],
];

/** Reads a whole XML file by its BOM, or else by its `encoding=`. */
export function decodeXml(bytes: Buffer): Decoded {
  const label = declaredLabel(bytes);
  const encoding = label === undefined ? "utf-8" : encodingNamed(label);
  const hint = "save it as UTF-8, or name its true encoding in <?xml … encoding=…?>";
  if (encoding === undefined || encoding === "utf-8") {
    const { text, guess } = decodeUndeclared(bytes);
    if (encoding === "utf-8" || isAscii(bytes)) return { text, guess: guess && { ...guess, hint } };
    const message = `the encoding "${label}" is unknown, so the text is taken for ${guess ? "Latin-1" : "UTF-8"}`;
    return { text, guess: { message, hint } };
  }
  const text = decodeAs(encoding, bytes);
  if (text.includes("\uFFFD")) return { text, guess: { message: `some bytes of the file are not ${label}`, hint } };
  if (isAscii(bytes) || !isUtf8(bytes)) return { text };
  return { text, guess: { message: `the file is read as ${label}, as it declares, yet it looks like UTF-8`, hint } };
}

/** For XML that is read in pieces, of which `start` is the first. What is not valid becomes U+FFFD. */
export function xmlDecoder(start: Buffer): Decoder {
  return decoderFor(wideEncoding(start) ?? encodingNamed(declaredLabel(start) ?? "utf-8") ?? "utf-8");
}

function declaredLabel(bytes: Buffer): string | undefined {
  return DECLARATION.exec(bytes.toString("latin1", 0, 1024))?.[1];
}

function encodingNamed(label: string): string | undefined {
  const name = label.trim().toLowerCase().replaceAll("_", "-");
  const alias = ALIASES.find(([pattern]) => pattern.test(name));
  const known = alias ? name.replace(...alias) : name;
  const encoding = known === "latin1" ? known : (standardName(known) ?? standardName(label));
  // A declaration that could be read a byte at a time is not in UTF-16, whatever it says.
  return encoding?.startsWith("utf-") ? "utf-8" : encoding;
}

function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch (error) {
    if (errorCode(error) === "ERR_ENCODING_NOT_SUPPORTED") return undefined;
    throw error;
  }
}
