import { SaxesParser } from "saxes";
import { fail } from "../diagnostic.js";
import { escapeBareAmpersands } from "./xml.js";

/** For files that ROS gives to a strict parser. `parseXml` forgives what rospack does, such as a repeated attribute. */
export function requireWellFormed(text: string, file: string): void {
  const parser = new SaxesParser();
  parser.on("doctype", (doctype) => {
    if (!/<!(ENTITY|ATTLIST)/.test(doctype)) return;
    const hint = "write each value where it is used";
    fail("declarations in a DOCTYPE are not supported", { file, line: parser.line, hint });
  });
  parser.on("error", ({ message }) => {
    const reason = message.replace(/^\d+:\d+: |\.$/g, "");
    // Python's parser takes any version.
    if (reason.startsWith("version number")) return;
    const hint = HINTS.find(([pattern]) => pattern.test(reason))?.[1] ?? "check the tags and quotes on this line";
    fail(`this is not well-formed XML: ${reason}`, { file, line: parser.line, hint });
  });
  parser.write(escapeBareAmpersands(text)).close();
}

const HINTS: readonly (readonly [RegExp, string])[] = [
  [/disallowed character/, "write &lt; for a < in a value, and remove any control character"],
  [/comment/, "a comment cannot hold --"],
  [/duplicate/, "remove one of them"],
  [/root/, "is the outermost tag closed too early?"],
  [/declaration/, "nothing may come before <?xml, not even an empty line"],
];
