import { execa } from "execa";
import fc from "fast-check";
import t from "tap";
import { formatYaml } from "../../src/launch/yaml/yaml-format.js";
import { parseYaml } from "../../src/launch/yaml/yaml.js";
import { DiagnosticError } from "../../src/system/diagnostic.js";
import { needs, succeeds } from "../support/platform.js";

const read = (text) => parseYaml(text, { file: "p.yaml", line: 1 });

function ours(text) {
  try {
    return formatYaml(read(text));
  } catch (error) {
    if (error instanceof DiagnosticError) return null;
    throw error;
  }
}

// Importing rosparam teaches PyYAML its angles and binaries.
const PYTHON = `
import json, sys, rosparam, yaml
def typed(value):
    if isinstance(value, dict):
        return {key: typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [typed(item) for item in value]
    return repr(getattr(value, "data", value))
def read(text):
    try:
        return typed(yaml.safe_load(text))
    except Exception:
        return None
json.dump([read(text) for text in json.load(sys.stdin)], sys.stdout)`;

async function rosparam(texts) {
  const { stdout } = await execa("/usr/bin/python3", ["-c", PYTHON], { input: JSON.stringify(texts) });
  return JSON.parse(stdout);
}

/** rosparam reads each document, and our own reading of it once written out again. */
async function agreeWithRosparam(t, documents) {
  const answers = await rosparam([...documents, ...documents.map(ours)]);
  const paired = (offset) => documents.map((text, index) => [text, answers[offset + index]]);
  t.strictSame(paired(documents.length), paired(0));
}

t.test("scalars have the types that rosparam gives them", (t) => {
  const scalars = `1|1.0|1.|.5|-.5|1e5|1.0e5|1.0e+5|1.0e-7|-0.0|010|08|0x1F|0b11|0o7|1_000|1:30|-1:30.5|4294967296|.inf
    |-.Inf|.nan|nan|yes|No|ON|y|n|tRue|~|null||'1'|"yes"|!!str 1|!!float 1|!!int "7"|!!int x|!!binary aGk=|2001-12-14
    |2001-12-14T21:59:43.10-05:00|2001-1-2 3:04:05|deg(180)|deg(-22.5)|rad(pi/2)|rad(2*pi)|!degrees 90|!radians 3*pi/4
    |rad(x)|'deg(90)'|!other 1|héllo ☃|"a\\u2028\\x7f\\n"|a: b`;
  return agreeWithRosparam(
    t,
    scalars.split("|").map((text) => `k: ${text.trim()}`),
  );
});

const readsDots = succeeds("/usr/bin/python3", "-c", "import yaml; yaml.safe_load('._')");
const withPyYaml6 = needs(readsDots, "this PyYAML takes ._ for a number, and fails on it");

t.test("random number-like scalars are read as rosparam reads them", withPyYaml6, (t) => {
  const scalar = fc.string({ unit: fc.constantFrom(..."00117899..__:e+-xb"), minLength: 1, maxLength: 6 });
  return agreeWithRosparam(
    t,
    fc.sample(scalar, { seed: 1, numRuns: 600 }).map((text) => `k: ${text}`),
  );
});

t.test("collections are read as rosparam reads them", (t) =>
  agreeWithRosparam(t, [
    "camera:\n  K: [1.0, 0,\n  0, 1.0\n]\n  name: left",
    "a: 1\na: 2",
    "base: &b {p: 1, i: 2}\narm:\n  <<: *b\n  i: 3\nboth: [*b, *b]",
    "__proto__: {x: 1}\nconstructor: 2\nm: {<<: {__proto__: 3}}",
    "\n    a: |\n      two\n      lines\n    b: >-\n      one\n      line\n  ",
    "- {x: 1, y: 2}\n- []\n- {}\n-",
    "%YAML 1.1\n---\na: 1\n...\n",
    "a: 1\n---\nb: 2",
  ]),
);

t.test("random scalars of several lines are read as rosparam reads them", (t) => {
  const body = (...units) =>
    fc.string({ unit: fc.constantFrom("x", "x", " ", "\t", "\n", "\n  ", "\n  ", "\n    ", ...units) });
  const header = fc.constantFrom("|", ">", "|+", ">+", "|-", "|2", "&a >", "!!str | # c");
  const document = fc.oneof(
    fc
      .tuple(header, body(), fc.constantFrom("", "", "\nb: 1", "\n# c"))
      .map(([head, text, end]) => `k: ${head}\n  x${text}${end}`),
    body("''", "#").map((text) => `k: '${text}'`),
    body("\\\n", "\\ ", "\\\\").map((text) => `k: ["${text}"]`),
    body(" #").map((text) => `k: x${text.replaceAll("\n", "\n ")}`),
  );
  return agreeWithRosparam(t, fc.sample(document, { seed: 1, numRuns: 1500 }));
});

t.test("a key is its own text, whatever it looks like", async (t) => {
  t.strictSame([...read("on: 1\n010: 2\n1.50: 3").keys()], ["on", "010", "1.50"]);
});

t.test("a fault names its line", async (t) => {
  t.throws(() => read("a: 1\nb:\n\tc: 2\n\td: 3\n"), /p\.yaml:3: error: .*\n.*tabs/);
  t.throws(() => read("a:\n\u00a0\u00a0b: 1"), /p\.yaml:2: error: .*no-break space/);
  t.throws(() => read("a: 1\nb: rad(half)\nc: 2"), /p\.yaml:2: error: "half"/);
});

t.test("alias bombs, cycles and deep nesting are refused", async (t) => {
  const levels = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
  t.throws(() => read(["a0: &a0 x", ...levels].join("\n")), /expands past the limit/);
  t.throws(() => read(`a: &a ${"x".repeat(1e6)}\nb: [${Array(100).fill("*a")}]`), /expands past the limit/);
  t.throws(() => read("a: &a [*a]"), /nests deeper/);
  t.throws(() => read("[".repeat(1e5)), /nests deeper/);
});
