import { execa } from "execa";
import t from "tap";
import { decodeXml, xmlDecoder } from "../../src/system/encodings/xml-encoding.js";

const xml = (label, text) => `<?xml version="1.0" encoding="${label}"?>\n<a>${text}</a>`;
const bytesOf = (text) => Buffer.from(text, "latin1");

const ENCODE = `
import json, sys
json.dump([text.encode(label).hex() for label, text in json.load(sys.stdin)], sys.stdout)`;

t.test("what Python writes under a label reads back, whole and in pieces", async (t) => {
  const samples = Object.entries({
    "GBK gb2312 GB18030 cp936": "左轮速度",
    "Shift_JIS shift-jis SJIS cp932 EUC-JP euc_jp ISO-2022-JP": "表示ソフト能力",
    "Big5 cp950": "功能許可",
    "EUC-KR cp949": "왼쪽 바퀴",
    "windows-1250 ISO-8859-2 latin2": "Łódź",
    "windows-1251 CP1251 KOI8-R cp866": "колесо",
    "windows-1252 cp1252": "5 € – “Zoë”",
    "ISO-8859-1 latin-1 iso8859_1": "Zoë \x80",
    "ISO-8859-15 latin9 macroman": "5 € œ",
    "UTF-8 utf8 utf-8-sig UTF-16 UTF-16LE UTF-16BE": "左 € 😀",
  }).flatMap(([labels, text]) => labels.split(" ").map((label) => [label, xml(label, text)]));
  const { stdout } = await execa("/usr/bin/python3", ["-c", ENCODE], { input: JSON.stringify(samples) });
  for (const [index, [label, text]] of samples.entries()) {
    const bytes = Buffer.from(JSON.parse(stdout)[index], "hex");
    t.strictSame({ guess: undefined, ...decodeXml(bytes) }, { text, guess: undefined }, label);
    const decode = xmlDecoder(bytes);
    t.equal([...bytes].map((byte) => decode(Buffer.of(byte))).join("") + decode(), text, `${label} in pieces`);
  }
});

t.test("the bytes overrule a declaration that an editor left behind", async (t) => {
  const [gbk, wide] = [xml("GBK", "é"), xml("UTF-16", "é")];
  t.equal(decodeXml(Buffer.from(`\ufeff${gbk}`)).text, gbk);
  t.equal(decodeXml(Buffer.from(`\ufeff${gbk}`, "utf16le")).text, gbk);
  t.equal(decodeXml(Buffer.from(wide)).text, wide);
});

t.test("a guess says why it is one", async (t) => {
  const guesses = [
    ["<a>\xe9\x80</a>", "é€", /not UTF-8/],
    [xml("UTF-8", "\xe9"), "é", /not UTF-8/],
    [xml("US-ASCII", "\xe9"), "é", /not UTF-8/],
    [xml("ANSI", "\xe9"), "é", /"ANSI" is unknown.*Latin-1/],
    [xml("ANSI", "\xc3\xa9"), "é", /"ANSI" is unknown.*UTF-8/],
    [xml("GBK", "\xd7\xf3\xd7 "), "左\ufffd", /not GBK/],
    [xml("ISO-8859-1", "\xc3\xa9"), "Ã©", /looks like UTF-8/],
  ];
  for (const [bytes, text, message] of guesses) t.match(decodeXml(bytesOf(bytes)), { text, guess: { message } });
  t.equal(decodeXml(bytesOf(xml("ANSI", "plain"))).guess, undefined);
});
