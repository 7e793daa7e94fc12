import fc from "fast-check";
import t from "tap";
import { captureProcess } from "../../src/system/process/process.js";
import { shellCommand, shellWords } from "../../src/system/shell.js";

const words = fc.array(fc.string(), { minLength: 1 });

t.test("quoted words split back into themselves", async (t) => {
  for (const argv of fc.sample(words, { seed: 1, numRuns: 200 })) t.strictSame(shellWords(shellCommand(argv)), argv);
});

t.test("a real shell reads quoted words as text", async (t) => {
  const argv = fc.sample(fc.string(), { seed: 2, numRuns: 200 });
  const { stdout } = await captureProcess({ argv: ["sh", "-c", `printf '%s\\n' ${shellCommand(argv)}`] });
  t.strictSame(stdout.split("\n").slice(0, -1), argv);
});
