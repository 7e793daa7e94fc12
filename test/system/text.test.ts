import t from "tap";
import { decodeText } from "../../src/system/text.js";

const text = "<a>Müller\nJosé</a>\n";

t.test("a file reads the same however it was saved", async (t) => {
  const saved = {
    "UTF-8 with a BOM": Buffer.from(`\uFEFF${text}`),
    "UTF-16 with a BOM": Buffer.from(`\uFEFF${text}`, "utf16le"),
    "UTF-16 with none": Buffer.from(text, "utf16le"),
    "big-endian UTF-16": Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
    "Latin-1": Buffer.from(text, "latin1"),
    "UTF-8, then Latin-1": Buffer.concat([Buffer.from("<a>Müller\n"), Buffer.from("José</a>\n", "latin1")]),
    CRLF: Buffer.from(text.replaceAll("\n", "\r\n")),
    CR: Buffer.from(text.replaceAll("\n", "\r")),
  };
  for (const [form, bytes] of Object.entries(saved)) t.equal(decodeText(bytes), text, form);
});
