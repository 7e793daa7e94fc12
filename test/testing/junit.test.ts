import fc from "fast-check";
import t from "tap";
import { readJunit } from "../../src/testing/results/junit-read.js";
import { junitText } from "../../src/testing/results/junit-write.js";
import { OutputTail } from "../../src/testing/results/output.js";
import { countResults, hasFailed } from "../../src/testing/results/results.js";
import { catkinCounts, readResults } from "../support/results.js";
import { rig } from "../support/rig.js";

const read = (t, content) => readJunit(rig(t, { "r.xml": content }).at("r.xml"));
const suite = (inner, attributes = "") => `<testsuite name="s" ${attributes}>${inner}</testsuite>`;

t.test("any text makes valid XML, which we and catkin_test_results read to the same counts", async (t) => {
  const awkward = fc.constantFrom("]]>", "\0", "\x1b[31m", "\ud800", "\uffff", "&amp", "<", '"', "\r", "&#0;");
  const text = fc.array(fc.oneof(awkward, fc.string({ unit: "binary" }))).map((parts) => parts.join(""));
  const status = fc.constantFrom("passed", "failed", "error", "skipped");
  const anyCase = fc.record({ classname: text, name: text, message: text, details: text, status, flaky: fc.boolean() });
  const results = { cases: fc.sample(anyCase, { seed: 1, numRuns: 300 }), output: "\0]]>\ud800" };
  const ws = rig(t);
  ws.write({ "r.xml": junitText({ name: "<\0>", seconds: 1, ...results }) });

  t.strictSame(await catkinCounts(ws, "."), countResults(results));
  t.strictSame(
    (await readJunit(ws.at("r.xml"))).cases.map((each) => each.status),
    results.cases.map((each) => each.status),
  );
});

t.test("markup in a message stays text", async (t) => {
  const ws = rig(t);
  const text = 'a < b && "é" ]]>\n&lt; 😀';
  const cases = [{ classname: "c", name: "n", status: "failed", message: text, details: text }];
  ws.write({ "r.xml": junitText({ name: "s", seconds: 0, cases }) });
  t.has(readResults(ws.at("r.xml")).cases, [{ message: text, text }]);
});

t.test("the bytes that gtest and rosunit copy into their XML do not hide the cases", async (t) => {
  const failure = "<failure>\x1b[31mred\x1b[0m \0 \xff &#x1B; ]]> end</failure>";
  const { cases } = await read(t, Buffer.from(suite(`<testcase name="n">${failure}</testcase>`), "latin1"));
  t.match(cases, [{ name: "n", status: "failed", details: /^red \ufffd \ufffd .* \]\]> end$/ }]);
});

t.test("a declared encoding or a byte-order mark is honoured", async (t) => {
  const xml = suite('<testcase name="é"/>');
  const latin = Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${xml}`, "latin1");
  for (const bytes of [latin, `\ufeff${xml}`, Buffer.from(`\ufeff${xml}`, "utf16le")]) {
    t.has(await read(t, bytes), { cases: [{ name: "é" }] });
  }
});

t.test("a file that is cut short anywhere is unreadable, never a pass", async (t) => {
  const xml = suite('<testcase name="a"/><testcase name="b"><failure><![CDATA[x]]></failure></testcase>');
  const ws = rig(t);
  const accepted = [];
  for (let length = 0; length < xml.length; length++) {
    ws.write({ "r.xml": xml.slice(0, length) });
    if (!("problem" in (await readJunit(ws.at("r.xml"))))) accepted.push(length);
  }
  t.strictSame(accepted, []);
});

t.test("what is not JUnit is refused with the cause", async (t) => {
  t.match(await read(t, "<html/>"), { problem: /the root is <html>/ });
  t.match(await read(t, suite("<a>".repeat(10_000))), { problem: /nested over 100 deep/ });
  const entities = `<!DOCTYPE x [<!ENTITY e SYSTEM "r.xml">]>${suite('<testcase name="&e;"/>')}`;
  t.match(await read(t, entities), { problem: /undefined entity/ });
});

t.test("a failure that only the suite's attributes show is still a failure", async (t) => {
  t.ok(hasFailed(await read(t, suite('<testcase name="a"/>', 'errors="1"'))));
});

t.test("a failure after more cases than are kept is listed, and all are counted", async (t) => {
  const many = '<testcase name="a"/>'.repeat(100_000);
  const results = await read(t, suite(`${many}<testcase name="last"><failure/></testcase>`));
  t.strictSame(countResults(results), { tests: 100_001, failures: 1, errors: 0, skipped: 0 });
  t.ok(results.cases.length < 50_000);
  t.has(results.cases.at(-1), { name: "last", status: "failed" });
});

t.test("the tail of the output is its last 32 KiB, however it was cut into chunks", async (t) => {
  const sizes = fc.array(fc.oneof(fc.nat(100), fc.nat(70_000)), { maxLength: 6 });
  for (const lengths of fc.sample(sizes, { seed: 1, numRuns: 30 })) {
    const chunks = lengths.map((length, index) => `${index}ab`.repeat(length).slice(0, length));
    const tail = new OutputTail();
    for (const chunk of chunks) tail.add(Buffer.from(chunk));
    t.ok(tail.text().replace(/^\[\d+ earlier bytes.*\n/, "") === chunks.join("").slice(-32 * 1024));
  }
});
