import { execa } from "execa";
import fc from "fast-check";
import t from "tap";
import { evaluate } from "../../../src/launch/python/evaluate.js";
import { str } from "../../../src/launch/python/values.js";
import { DiagnosticError, fail } from "../../../src/system/diagnostic.js";

const names = { functions: new Map(), variable: () => undefined, refuse: (name) => fail(`no ${name}`) };

function ours(expression) {
  try {
    return str(evaluate(expression, names));
  } catch (error) {
    if (error instanceof DiagnosticError) return null;
    throw error;
  }
}

const PYTHON = `
import json, math, sys
def answer(text):
    try:
        return str(eval(text, dict(vars(math))))
    except Exception:
        return None
json.dump([answer(text) for text in json.load(sys.stdin)], sys.stdout)`;

async function agreeWithPython(t, expressions) {
  const { stdout } = await execa("/usr/bin/python3", ["-c", PYTHON], { input: JSON.stringify(expressions) });
  const paired = (answers) => Object.fromEntries(expressions.map((text, index) => [text, answers[index]]));
  t.strictSame(paired(expressions.map(ours)), paired(JSON.parse(stdout)));
}

t.test("the usual forms give what Python gives", (t) =>
  agreeWithPython(
    t,
    String.raw`2 * pi; 7 / 2; 4 / 2; -7 // 2; -7 % 3; 7.5 % -2; 2 ** 70; 2 ** -1; -2 ** 2; 1e-5; 1e16; 1_000; 0x1f; .5
    'a' + "b"; 'ab' * 2; 'it\'s'; 'a' + 1; -'a'; 1 / 0; 1 +; (1; 1 < 2 < 3; 3 > 2 > 2; 1 == 1.0; '1' == 1; True + 1
    'a' if 1 > 2 else 'b' if True else 'c'; 0 or 'x'; '' and 1 / 0; not 1 == 2; None is None; 1 is not None
    'a' in 'cat'; 3 not in [1, 2]; 'k' in {'k': 1}; {'a': 1}['a']; {'a': 1}.get('b', 2); [1, 'a', 2.0]; (1,); (1, 2) + (3,)
    [1, 2, 3][-1]; [1][4]; 'robot_1'[:-2]; 'a,b'.split(',')[1]; ' a  b '.split(); '/'.join(['a', 'b']); 'Ab'.lower()
    '/a/'.strip('/'); ' a '.lstrip(); 'abc'.startswith(('x', 'a')); 'a-b'.replace('-', '_'); 'abc'.find('c'); [0] * 3
    '%s_%02d' % ('cam', 3); '%.2f' % pi; '%d%%' % 5.9; '%s %s' % 1; '{}-{:03d}'.format('a', -4); '{1}{0}'.format(1, 2)
    f'{1 + 1}x{pi:.1f}'; int('12') + int(2.9); int('x'); float('1e3'); float(2); str(1.0); bool(''); len('abc'); abs(-2)
    round(2.5); round(3.5); round(-0.5); round(0.125, 2); round(2.675, 2); min(3, 1.5); max([1, 4, 2]); sum([1, 2.5])
    floor(-1.5); ceil(1.2); sqrt(16); sqrt(-1); radians(180); degrees(pi / 2); atan2(1, 1); pow(2, 3); cos(0); sin()`
      .split(/[;\n]/)
      .map((text) => text.trim()),
  ),
);

t.test("random arithmetic and logic give what Python gives", (t) => {
  const operator = fc.constantFrom(..."+ - * / // % < <= == != and or".split(" "));
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("0", "1", "-3", "7", "0.5", "-2.25", "1e3", "0.1", "True"),
      fc.tuple(tie("expression"), operator, tie("expression")).map((parts) => parts.join(" ")),
      fc.tuple(tie("expression"), operator, tie("expression")).map((parts) => `(${parts.join(" ")})`),
    ),
  }));
  return agreeWithPython(t, fc.sample(expression, { seed: 1, numRuns: 1000 }));
});

t.test("nothing of JavaScript can be reached", async (t) => {
  for (const text of ["process.exit(3)", "''.constructor('x')", "constructor('x')", "[].map(1)", "toString()", "`a`"]) {
    t.equal(ours(text), null, text);
  }
});

t.test("what would take for ever or fill the memory is refused", async (t) => {
  const texts = ["9 ** 9 ** 9", "'a' * 10 ** 12", "[[0] * 9999] * 9999", "(".repeat(500), "-".repeat(9999) + "1"];
  texts.push("1 << 10 ** 12", "list(range(10 ** 12))", "list(map(list, [range(9999)] * 99999))");
  for (const text of texts) t.equal(ours(text), null, text.slice(0, 20));
});

t.test("any text gives a value or a diagnostic", async (t) => {
  const token = fc.constantFrom(
    ..."1 2.5 'a' '%d' ( ) [ ] { } , : . + * ** % in not if else int round join".split(" "),
  );
  for (const tokens of fc.sample(fc.array(token), { seed: 2, numRuns: 3000 })) ours(tokens.join(" "));
  t.equal(ours("1 2"), null);
});
