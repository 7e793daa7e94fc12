import t from "tap";
import { TapCollector } from "../../src/testing/results/tap.js";

async function read(...chunks) {
  const collector = new TapCollector();
  for (const chunk of chunks) collector.add(Buffer.from(chunk));
  const reading = await collector.read("suite");
  return (
    reading.problem ??
    reading.cases.map((each) => [`${each.classname}.${each.name}`, each.status, each.message ?? []].flat().join("|"))
  );
}

t.test("test points become cases, among other output and across chunks", async (t) => {
  t.strictSame(
    await read(
      "[INFO] okay\n1..5\no",
      "k 1 - a\r\nnot ok 2 - b\n  ---\n  error: 1 != 2\n  ...\n",
      "ok 3 # SKIP\nnot ok 4 d # TODO\nok 5 e",
    ),
    ["suite.a|passed", "suite.b|failed|1 != 2", "suite.test 3|skipped", "suite.d|skipped", "suite.e|passed"],
  );
});

t.test("a subtest counts by its own points, and a failure of the whole is not lost", async (t) => {
  const subtest = (name, inner, outer) => `# Subtest: ${name}\n    ${inner} 1 - x\n    1..1\n${outer} - ${name}\n`;
  t.strictSame(
    await read(subtest("a", "not ok", "not ok"), subtest("b", "ok", "not ok"), subtest("c", "ok", "ok"), "1..3"),
    ["suite.a.x|failed|not ok", "suite.b.x|passed", "suite.b|failed|not ok", "suite.c.x|passed"],
  );
});

t.test("TAP that is cut short fails", async (t) => {
  t.match(await read("1..2\nok 1\n"), ["passed", /failed.*plans 2 tests, but 1 ran/]);
  t.match(await read("ok 1\n"), ["passed", /failed.*no plan/]);
  t.match(await read("1..1\nok 1\nBail out! no robot\n"), ["passed", /failed.*no robot/]);
  t.match(await read("all fine\n"), /no TAP/);
});

t.test("other output may be of any size, and TAP may not", async (t) => {
  t.strictSame(await read(...Array(20).fill("x".repeat(1e6)), "\n1..1\nok 1 a"), ["suite.a|passed"]);
  t.match(await read("ok - again\n".repeat(5e5)), /over 4 MiB/);
});
