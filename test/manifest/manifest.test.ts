import fc from "fast-check";
import t from "tap";
import { conditionHolds } from "../../src/manifest/condition.js";
import { readManifest } from "../../src/manifest/manifest.js";
import { rig } from "../support/rig.js";

const clean = `<package>
  <description brief="arm">Moves the arm &amp; hand</description>
  <author>Zoë</author>
  <license>BSD</license>
  <depend package="roscpp"/>
  <export><cpp cflags="-I\${prefix}/include"/></export>
</package>
`;

function read(t, content, name = "manifest.xml", env = {}) {
  const ws = rig(t, { [name]: content });
  return { ...readManifest(ws.at(name), env).manifest, file: undefined };
}

t.test("a manifest reads the same however it was saved", async (t) => {
  const expected = read(t, clean);
  t.match(expected, {
    description: "Moves the arm & hand",
    authors: ["Zoë"],
    dependencies: [{ name: "roscpp", line: 5 }],
  });
  const variants = {
    "with a BOM": `\ufeff${clean}`,
    "in UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
    "in Latin-1": Buffer.from(clean, "latin1"),
    "with CRLF": clean.replaceAll("\n", "\r\n"),
    "with a bare &": clean.replace("&amp;", "&"),
    "with HTML": clean.replace("the arm", '<p>the<br><a href="?a&b">arm</a>'),
    "with dashes in a comment": clean.replace("<license>", '<!-- -- <depend package="no"/> ---><license>'),
    "with text after its end": `${clean}</package> oops`,
  };
  for (const [how, content] of Object.entries(variants)) t.strictSame(read(t, content), expected, how);
});

t.test("e-mail addresses and comparisons in prose stay as written", async (t) => {
  const found = read(t, clean.replace("Zoë", "Zoë <zoe@example.org>").replace("the arm", "if a < b"));
  t.match(found, { authors: ["Zoë <zoe@example.org>"], description: "Moves if a < b & hand" });
});

t.test("only direct children are dependencies", async (t) => {
  const { dependencies } = read(t, '<package><export><depend package="a"/></export><depend package="b"/></package>');
  t.strictSame(dependencies, [{ name: "b", line: 1 }]);
});

t.test("a broken manifest is refused with its line", async (t) => {
  t.throws(() => read(t, clean.replace("</export>", "")), /manifest.xml:7: error: .*\n.*<export>, opened on line 6/);
  t.throws(() => read(t, ""), /holds no XML element/);
  t.throws(() => read(t, "<a>".repeat(1e5)), /nested deeper than the limit of 200/);
});

t.test("a package.xml gives the dependencies whose conditions hold", async (t) => {
  const xml = `<package format="3"><name> arm </name><version>1.0.0</version>
    <depend condition="$ROS_VERSION == 1">roscpp</depend><depend condition="$ROS_VERSION == 2">rclcpp</depend>
    <build_depend>only_to_build</build_depend><exec_depend condition="$ROBOT == 'big one'">legs</exec_depend></package>`;
  const names = (env) => read(t, xml, "package.xml", env).dependencies.map(({ name }) => name);
  t.match(read(t, xml, "package.xml"), { name: "arm", version: "1.0.0", format: "catkin" });
  t.strictSame(names({}), ["roscpp"]);
  t.strictSame(names({ ROS_VERSION: "2", ROBOT: "big one" }), ["legs", "rclcpp"]);
  t.throws(() => read(t, xml.replace("== 2", "= 2"), "package.xml"), /package.xml:2: error: the condition/);
});

t.test("conditions evaluate as in catkin_pkg", async (t) => {
  const value = fc.constantFrom("$A", "$B", "$UNSET", "1", "10", "2", "noetic", "'1'");
  const { condition } = fc.letrec((tie) => ({
    condition: fc.oneof(
      { maxDepth: 3 },
      fc.tuple(value, fc.constantFrom("==", "!=", "<", "<=", ">", ">="), value).map((parts) => parts.join(" ")),
      fc.tuple(tie("condition"), fc.constantFrom("and", "or"), tie("condition")).map((parts) => parts.join(" ")),
      tie("condition").map((inner) => `(${inner})`),
    ),
  }));
  const conditions = fc.sample(condition, { seed: 1, numRuns: 150 });
  const env = { A: "1", B: "noetic" };
  const script = `import sys
from catkin_pkg.condition import evaluate_condition
for each in sys.argv[1:]: print(str(evaluate_condition(each, ${JSON.stringify(env)})).lower())`;
  const { stdout } = await rig(t).stock(["/usr/bin/python3", "-c", script, ...conditions]);
  t.strictSame(
    conditions.map((each) => String(conditionHolds(each, env, { file: "f" }))),
    stdout.split("\n"),
  );
});
