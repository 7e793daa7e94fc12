import fc from "fast-check";
import t from "tap";
import { escapeXml, parseXml } from "../../src/system/xml/xml.js";

t.test("elements keep their order, text and lines", async (t) => {
  const root = parseXml('<a>\n<!-- two\nlines -->\n<b x="1\n2"y="&#10;"/><c> </c>R&D<![CDATA[&amp;<]]>\n<b/></a>', "f");
  t.strictSame(
    root.children.map(({ name, line }) => `${name}:${line}`),
    ["b:4", "c:5", "b:6"],
  );
  t.same(root.children[0].attributes, { x: "1 2", y: "\n" });
  t.equal(root.children[1].text, " ");
  t.equal(root.text.trim(), "R&D&amp;<");
});

t.test("what only looks like a tag shifts no line", async (t) => {
  const text = '<?pi <x> ?>\n<!DOCTYPE a [<!ENTITY e "<x>">]>\n<a y="<x>">\n<![CDATA[<x>]]>\n< b/>\n<é/>';
  const root = parseXml(`${text}</a>`, "f");
  t.strictSame([root.line, ...root.children.map(({ line }) => line)], [3, 5, 6]);
  t.throws(() => parseXml(`${text}\n<c\nd="1"\n<e/></a>`, "f"), /f:7: error: .*\n.*<a>, opened on line 3/);
  t.throws(() => parseXml('<a>\n<b c="1/>\n<d/>\n</a>', "f"), /f:2: error: .*unclosed root tag/);
});

t.test("escaped text reads back as itself", async (t) => {
  const texts = fc.sample(fc.string({ unit: fc.constantFrom(..."a &<>\"'];#é😀-!") }), { seed: 1, numRuns: 300 });
  const readBack = texts.map((text) => parseXml(`<a b="${escapeXml(text)}">${escapeXml(text)}</a>`, "f"));
  t.strictSame(
    readBack.map(({ text }) => text),
    texts,
  );
  t.strictSame(
    readBack.map(({ attributes }) => attributes.b),
    texts,
  );
});

t.test("any text gives an element or a diagnostic", async (t) => {
  const pieces = [
    "<a",
    "<",
    ">",
    "/",
    "</a>",
    '"',
    "=",
    " b",
    "&",
    "&#0;",
    "<!--",
    "-->",
    "<![CDATA[",
    "<?",
    "<!DOCTYPE",
    "\0",
  ];
  const outcomes = fc.sample(fc.array(fc.constantFrom(...pieces)), { seed: 1, numRuns: 2000 }).map((parts) => {
    try {
      return typeof parseXml(`<a>${parts.join("")}</a>`, "f");
    } catch (error) {
      return error.name;
    }
  });
  t.strictSame(new Set(outcomes.sort()), new Set(["DiagnosticError", "object"]));
});
