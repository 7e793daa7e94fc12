// Seeded expressions, well-formed or not, beside real Python.
import { execa } from "execa";
import fc from "fast-check";
import t from "tap";
import { builtins } from "../../../src/launch/python/builtins.js";
import { evaluate } from "../../../src/launch/python/evaluate.js";
import { mathNames } from "../../../src/launch/python/numbers/math-module.js";
import { str } from "../../../src/launch/python/values.js";
import { DiagnosticError, fail } from "../../../src/system/diagnostic.js";
import { needs, succeeds } from "../../support/platform.js";

const isOurPython = succeeds("/usr/bin/python3", "-c", "import sys; sys.exit(sys.version_info[:2] != (3, 11))");
const withOurPython = needs(isOurPython, "$(eval) follows Python 3.11, and other versions differ in odd corners");

const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.RUNS ?? 4000);
const names = { functions: new Map(), variable: () => undefined, refuse: (name) => fail(`no ${name}`) };

const PYTHON = `
import json, math, sys
names = {name: value for name, value in vars(math).items() if name[0] != "_"}
def answer(text):
    try:
        return str(eval(text, {}, names))
    except Exception:
        return None
json.dump([answer(text) for text in json.load(sys.stdin)], sys.stdout)`;

/** We give Python's value, or refuse as Python does, or say that we cannot do it. The last must stay rare. */
async function agreeWithPython(t, arbitrary, isSame = (ours, theirs) => ours === theirs) {
  if (withOurPython.skip) return t.pass("random expressions beside Python", withOurPython);
  const texts = [...new Set(fc.sample(arbitrary, { seed, numRuns }))];
  const { stdout } = await execa("/usr/bin/python3", ["-Wignore", "-c", PYTHON], { input: JSON.stringify(texts) });
  const wrong = [];
  let [same, declined] = [0, 0];
  for (const [index, theirs] of JSON.parse(stdout).entries()) {
    const text = texts[index];
    try {
      const ours = str(evaluate(text, names));
      if (theirs !== null && isSame(ours, theirs)) same++;
      else wrong.push(`${text} gives ${ours}, not ${theirs}`);
    } catch (error) {
      if (!(error instanceof DiagnosticError)) wrong.push(`${text} throws ${error}`);
      else if (theirs === null) continue;
      else if (/not supported|the limit/.test(error.message)) declined++;
      else wrong.push(`${text} is not ${theirs}: ${error.message}`);
    }
  }
  t.strictSame(wrong.slice(0, 15), []);
  t.ok(
    same > 4 * declined && same > texts.length / 20,
    `of ${texts.length}, ${same} values agree, ${declined} declined`,
  );
}

const isClose = (ours, theirs) => ours === theirs || (/[.e]/.test(ours) && Math.abs(ours / theirs - 1) < 1e-15);

const oneOf = (text) => fc.constantFrom(...text.split(/\s*;\s*/));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map((all) => all.join(""));
const maybe = (part) => fc.oneof(fc.constant(""), part);
const several = (item, maxLength) => fc.array(item, { maxLength }).map((items) => items.join(", "));

const int = oneOf("0; 1; 2; 3; -1; -2; -7; 5; 10; 16; 25; 255; True; False");
const float = fc.oneof(
  oneOf("0.0; -0.0; 0.5; 1.5; 2.5; -2.25; 0.1; 2.675; 1e-5; 1e16; 1e22; 999999.5; 5e-324; 1.7e308; inf; -inf; nan"),
  fc.tuple(fc.integer(), fc.integer({ min: -14, max: 3 })).map(([digits, exponent]) => `${digits}e${exponent}`),
);
const number = fc.oneof(int, int, float, oneOf("9007199254740993; -123456789012345678901234567890"));
const string = fc.oneof(
  oneOf(String.raw`''; 'a'; ','; ' '; 'aa'; '12'; '-7'; ' 0x1F '; '1_0'; '1.5'; '010'; '１２'; "it's"; 'É\r\xa0'`),
  fc.string({ unit: fc.constantFrom(..."aaB,,  -😀\uffe0", "\\t", "\\x1c"), maxLength: 8 }).map((text) => `'${text}'`),
);
const scalar = fc.oneof(number, string, fc.constant("None"));
const collection = fc.oneof(
  ...[number, string, scalar].map((item) => joined("[", several(item, 4), "]")),
  joined("(", scalar, ", ", several(scalar, 2), ")"),
  joined("{", several(joined(scalar, ": ", scalar), 3), "}"),
  joined("range(", int, maybe(joined(", ", int, maybe(joined(", ", int)))), ")"),
  joined("map(", oneOf("int; str; len; str.upper"), ", [", several(string, 3), "])"),
  oneOf("(); ('a', ','); [[2, 1], [1], [2]]; {(1, 'a'): 2, 1: None}"),
);
const callee = oneOf("str; int; len; abs; float; max; str.strip");
const value = fc.oneof(int, number, string, string, collection, collection, fc.constant("None"));
const keyword = fc.oneof(
  joined(oneOf("base; ndigits; start; reverse; maxsplit; sep; default; x; count"), "=", fc.oneof(int, scalar)),
  joined("key=", callee),
);
const callArguments = (item) =>
  joined("(", fc.oneof(item, several(item, 4), joined(item, ", ", item), joined(item, ", ", keyword), keyword), ")");

t.test("built-in functions, with any arguments", (t) => {
  const call = joined(fc.constantFrom(...builtins.keys()), callArguments(value));
  const mapping = joined("list(map(", callee, ", ", several(fc.oneof(collection, string), 2), "))");
  const ordering = joined(oneOf("sorted; min; max"), "(", collection, maybe(joined(", ", keyword)), ")");
  return agreeWithPython(t, fc.oneof(call, call, call, mapping, ordering, joined("round(", number, ", ", int, ")")));
});

t.test("the functions of math, to the last digit or the one beside it", (t) => {
  const lacking = (name) => {
    try {
      return !mathNames.get(name)([]);
    } catch (error) {
      return /not supported/.test(error.message);
    }
  };
  const name = fc.constantFrom(...[...mathNames.keys()].filter((each) => !lacking(each)));
  return agreeWithPython(t, joined(name, callArguments(fc.oneof(number, number, number, value))), isClose);
});

t.test("angles and lengths have Python's last digit, but for the few that the C library misrounds", async (t) => {
  let misses = 0;
  const size = fc.integer({ min: -99, max: 99 }).map((hundredths) => hundredths / 100);
  const degrees = fc.integer({ min: -72, max: 72 }).map((step) => `radians(${5 * step})`);
  const tenths = fc.integer({ min: -9, max: 9 }).map((count) => count / 10);
  await agreeWithPython(
    t,
    fc.oneof(
      joined(oneOf("sin; cos; tan; asin; acos; atan; exp; log"), "(", fc.oneof(size, degrees), ")"),
      joined(oneOf("atan2; hypot"), "(", tenths, ", ", tenths, ")"),
    ),
    (ours, theirs) => {
      if (ours !== theirs) misses++;
      return isClose(ours, theirs);
    },
  );
  t.ok(misses < 10, `${misses} differ`);
});

t.test("methods, with any arguments", (t) => {
  const name = oneOf(`lower; upper; capitalize; isdigit; strip; lstrip; rstrip; startswith; endswith; find; count;
    replace; split; rsplit; join; zfill; format; get`);
  const bounds = maybe(joined(", ", int, maybe(joined(", ", int))));
  const part = oneOf("''; 'a'; ','; 'aa'; '😀'; None; 'a', 'X'; '', '-'; ('B', 'a')");
  const args = fc.oneof(callArguments(value), joined("(", part, bounds, ")"), joined("(", maybe(int), ")"));
  const lookUp = joined(collection, ".get", callArguments(scalar));
  return agreeWithPython(t, fc.oneof({ arbitrary: joined(string, ".", name, args), weight: 9 }, lookUp));
});

t.test("operators", (t) => {
  const operator = oneOf("+; -; *; /; //; %; &; |; ^; >>; <; <=; >; ==; !=; in; not in; is; is not; and; or");
  const operand = (item) => joined(fc.constantFrom("", "", "", "-", "+", "~"), item);
  const chain = (item) => joined(item, " ", operator, " ", item, maybe(joined(" ", operator, " ", item)));
  const growing = joined("(", number, ")", oneOf("**; <<"), int, maybe(joined(" ", operator, " ", int)));
  return agreeWithPython(t, fc.oneof(chain(operand(int)), chain(operand(number)), chain(value), growing));
});

t.test("indexes and slices", (t) => {
  const bound = maybe(fc.oneof({ arbitrary: int, weight: 9 }, scalar));
  const subscript = fc.oneof(bound, joined(bound, ":", bound), joined(bound, ":", bound, ":", bound));
  return agreeWithPython(t, joined(fc.oneof(string, collection), "[", subscript, "]"));
});

t.test("formatting", (t) => {
  const rarely = (text) => fc.oneof({ arbitrary: fc.constant(""), weight: 4 }, oneOf(text));
  const [width, precision] = [maybe(oneOf("1; 8; 12")), maybe(oneOf(".0; .1; .3; .17; .25; ."))];
  const flags = joined(rarely("-; +; #"), rarely("0; +"), fc.constantFrom("", "", " "));
  const percent = joined("%", rarely("(a)"), flags, width, precision, fc.constantFrom(..."srdixXoeEfFgGgg%"));
  const type = maybe(fc.constantFrom(..."sdbxXoeEfFgG%"));
  const layout = joined(rarely("<; >; ^; =; *^; 0>"), flags, width, rarely(",; _"), precision, type);
  const item = fc.oneof(float, number, value);
  const field = joined("{", rarely("0; 1; a"), rarely("!r; !s"), maybe(joined(":", layout)), "}");
  return agreeWithPython(
    t,
    fc.oneof(
      joined("'", percent, "' % ", item),
      joined("'", maybe(percent), "|", maybe(percent), "' % ", fc.oneof(collection, oneOf("{'a': 2.5}; (1, 2.5)"))),
      joined("'{:", layout, "}'.format(", item, ")"),
      joined("'", field, rarely("{{; }}; {; }; {:{}}"), maybe(field), "'.format(", item, ", 4, a=", item, ")"),
      joined('f"{', number, rarely("!r"), ":", layout, '}{{"'),
    ),
  );
});

t.test("literals", (t) => {
  const text = (units) => fc.array(fc.constantFrom(...units), { maxLength: 7 }).map((all) => all.join(""));
  const quote = oneOf(`'; "; '''`);
  const quoted = quote.chain((mark) => joined(maybe(oneOf("r; u; f; rf")), mark, text(`\\\\x41n07u'"a{} `), mark));
  return agreeWithPython(t, fc.oneof(text("00119._exob-, "), joined("[", quoted, maybe(quoted), "]")));
});
