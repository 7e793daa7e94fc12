import fc from "fast-check";
import t from "tap";
import { cmakeArgument, parseCMake } from "../../src/listfiles/syntax.js";
import { rig } from "../support/rig.js";

const parse = (text) => parseCMake(text, "CMakeLists.txt");
const argumentsOf = (text) => parse(text).commands[0].args.map((argument) => argument.text);
const awkward = fc.string({ unit: fc.constantFrom(..."ab \t\n\"'\\$@{};#()[]=<>é") });

t.test("arguments are split as CMake splits them", async (t) => {
  t.strictSame(argumentsOf('SET (a "b ) c" [=[d ]] e]=] f\\ g # h )\n i)'), [
    "a",
    '"b ) c"',
    "[=[d ]] e]=]",
    "f\\ g",
    "i",
  ]);
  t.strictSame(argumentsOf('f(-Da="b c" $(MAKE) ${d}/e)'), ['-Da="b c"', "$(MAKE)", "${d}/e"]);
  t.strictSame(argumentsOf("if((a) #[[ ) ]] OR b)"), ["(", "a", ")", "OR", "b"]);
});

t.test("commands know their lines", async (t) => {
  const { commands } = parse('# x()\na("\n")\n#[[\nb()\n]]\nc()');
  t.strictSame(
    commands.map(({ name, line }) => `${name}:${line}`),
    ["a:2", "c:7"],
  );
});

t.test("any text is either refused with a line, or parsed with nothing lost", async (t) => {
  let parsed = 0;
  for (const [inside, after] of fc.sample(fc.tuple(awkward, awkward), { seed: 1, numRuns: 500 })) {
    const text = `f(${inside})\n#${after}`;
    try {
      const { commands, tail } = parse(text);
      t.equal(commands.map((command) => command.lead + command.text).join("") + tail, text);
      parsed++;
    } catch (error) {
      t.match(error.message, /^CMakeLists.txt:\d+: error: /);
    }
  }
  t.ok(parsed > 50);
});

t.test("what is never closed is reported where it opens", async (t) => {
  t.throws(() => parse("a()\nb(c\nd()\n"), /:2: error: b\( is never closed/);
  t.throws(() => parse('a(\n"b)\n'), /:2: error: this quote is never closed/);
  t.throws(() => parse("a()\n\n#[[ b\n"), /:3: error: this bracket comment/);
  t.throws(() => parse("a()\n<<<<<<< HEAD\n"), /:2: error: expected a command, and found "<<<<<<<"/);
});

t.test("real CMake reads a quoted argument as the text it was", async (t) => {
  const texts = ["@CMAKE_VERSION@", "${CMAKE_VERSION}", "a\r\nb", ...fc.sample(awkward, { seed: 2, numRuns: 200 })];
  const lines = texts.map((text, index) => `file(WRITE ${index}.txt ${cmakeArgument(text)})\n`);
  const ws = rig(t, { "script.cmake": lines.join("") });
  await ws.exec(["cmake", "-P", "script.cmake"]);
  t.strictSame(
    texts.map((_, index) => ws.read(`${index}.txt`)),
    texts,
  );
});
