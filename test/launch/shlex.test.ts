import { execa } from "execa";
import fc from "fast-check";
import t from "tap";
import { shlexSplit } from "../../src/launch/tags/shlex.js";
import { DiagnosticError } from "../../src/system/diagnostic.js";

const PYTHON = `
import json, shlex, sys
def split(text):
    try:
        return shlex.split(text)
    except ValueError:
        return None
json.dump([split(text) for text in json.load(sys.stdin)], sys.stdout)`;

function ours(text) {
  try {
    return shlexSplit(text);
  } catch (error) {
    if (error instanceof DiagnosticError) return null;
    throw error;
  }
}

t.test("random command lines are split, or refused, as by Python's shlex", async (t) => {
  const line = fc.string({ unit: fc.constantFrom(...`ab  ''""\\\\$\`#;\n\t\r\f\u00a0😀`), maxLength: 12 });
  const lines = fc.sample(line, { seed: 1, numRuns: 5000 });
  const { stdout } = await execa("/usr/bin/python3", ["-c", PYTHON], { input: JSON.stringify(lines) });
  const answers = JSON.parse(stdout);
  t.strictSame(
    lines.filter((text, index) => JSON.stringify(ours(text)) !== JSON.stringify(answers[index])),
    [],
  );
});
