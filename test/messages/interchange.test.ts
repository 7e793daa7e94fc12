import fc from "fast-check";
import t from "tap";
import { builtinTypes } from "../../src/messages/definition.js";
import { rig } from "../support/rig.js";
import { generate, generateWithStock, script } from "./support/generate.js";

const COUNT = 12;
const SEED = 20;

/** Each random message may embed those before it. The first holds every built-in type in every shape. */
function randomMessages() {
  const shapes = ["", "[]", "[2]"];
  const everything = builtinTypes.flatMap((type) => shapes.map((shape, index) => `${type}${shape} ${type}_${index}`));
  const texts = [["Header header", ...everything].join("\n"), ""];
  while (texts.length < COUNT) {
    const embedded = ["std_msgs/Header", "geometry_msgs/Pose", ...texts.map((_, index) => `M${index}`)];
    const type = fc.oneof(fc.constantFrom(...builtinTypes), fc.constantFrom(...embedded));
    const fields = fc.array(fc.tuple(type, fc.constantFrom("", ...shapes)), { minLength: 1, maxLength: 6 });
    const [chosen] = fc.sample(fields, { seed: SEED + texts.length, numRuns: 1 });
    const lines = chosen.map(([name, shape], index) => `${name}${shape} f${index} # field ${index}\n`);
    texts.push(`int16 LIMIT = -${texts.length}\nstring LABEL=a # b\nfloat32 GAIN=2\nbool ON=True\n${lines.join("")}`);
  }
  return texts;
}

const texts = randomMessages();
const types = texts.map((_, index) => `fuzz/M${index}`);
const ws = rig(t, {
  ...Object.fromEntries(texts.map((text, index) => [`fuzz/msg/M${index}.msg`, text])),
  "main.cpp": `${types.map((type) => `#include <${type}.h>\n`).join("")}#include "observe.h"
int main() { ${types.map((type) => `observe<${type.replace("/", "::")}>();`).join(" ")} }`,
});
generate(ws, "fuzz");
await generateWithStock(ws, "fuzz");

async function output(argv, options) {
  const result = await ws.exec(argv, options);
  if (result.exitCode !== 0) throw new Error(result.all);
  return result.stdout;
}

const inPython = async (folder) =>
  JSON.parse(await output(["python3", script("sample.py"), ...types], { env: { PYTHONPATH: ws.at(folder) } }));
const fromGenpy = await inPython("stock/python");

t.test("random messages have the same bytes, values and attributes in our Python as in genpy's", async (t) => {
  t.strictSame(await inPython("fuzz/src"), fromGenpy);
});

t.test("our C++ reads and writes those bytes, and prints and describes them as gencpp's does", async (t) => {
  const inCpp = async (name, ...flags) => {
    const libraries = ["-lroscpp_serialization", "-lrostime", "-lcpp_common"];
    await output(["g++", ...flags, `-I${script(".")}`, "main.cpp", "-o", name, ...libraries]);
    return output([ws.at(name)], { input: fromGenpy.map(({ hex }) => `${hex}\n`).join("") });
  };
  const strict = ["-Wall", "-Wextra", "-Wshadow", "-pedantic", "-Werror"];
  const ours = await inCpp("ours", "-Ifuzz/msg_gen/cpp/include", "-DCHECK_EQUALITY", ...strict);
  const printed = (label) => [...ours.matchAll(new RegExp(`^${label} (.*)$`, "gm"))].map((match) => match[1]);
  t.strictSame(
    printed("sample"),
    fromGenpy.map(({ hex }) => hex),
  );
  t.strictSame(
    printed("default"),
    fromGenpy.map((each) => each.default[1]),
  );
  t.equal(ours, await inCpp("theirs", "-Istock/include"));
});
