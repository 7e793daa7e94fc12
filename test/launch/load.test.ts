import t from "tap";
import { manifest, rig } from "../support/rig.js";

const launch = (...lines) => ["<launch>", ...lines, "</launch>"].join("\n");

function dump(t, files, options = {}) {
  const ws = rig(t, { "p/manifest.xml": manifest(), ...files });
  return ws.tsbuild(["rostest", "--dump-params", options.file ?? "p/a.launch"]);
}

t.test("every fault of a file is reported at once, with its line and a remedy", async (t) => {
  const faults = [
    [`<param name="a" value="$(arg rte)"/>`, /no argument "rte"\n.*did you mean "rate"/],
    [`<arg name="unset"/><param name="a" value="$(arg unset)"/>`, /"unset" has no value\n.*unset:=VALUE/],
    [`<arg name="rate" default="2"/>`, /declared twice/],
    [`<param name="a" value="$(env NOT_SET)"/>`, /NOT_SET is not set\n.*optenv/],
    [`<param name="a" value="$(find nowhere)"/>`, /nowhere/],
    [`<param name="a" value="$(fnd p)"/>`, /\$\(fnd\)\n.*"find"/],
    [`<param name="a" value="$(find $(arg rate))"/>`, /cannot be nested/],
    [`<param name="a" value="x$(eval 1)"/>`, /whole of the value/],
    [`<param name="a" value="$(eval open('/x'))"/>`, /"open" is not supported/],
    [`<param name="a" type="int" value="1.5"/>`, /not a valid int/],
    [`<param name="a"/>`, /exactly one of/],
    [`<param name="a" textfile="gone.txt"/>`, /gone.txt does not exist/],
    [`<param name="a" command="sh -c 'echo why >&amp;2; exit 3'"/>`, /status 3\nwhy/],
    [`<param name="a" command="no-such-command"/>`, /no command no-such-command/],
    [`<param name="a" command="yes"/>`, /limit of 16 MiB/],
    [`<rosparam>a:1</rosparam>`, /needs a name/],
    [`<rosparam>a: {{b}}</rosparam>`, /used as a key/],
    [`<node pkg="p" type="t"/>`, /no "name" attribute/],
    [`<node pkg="p" type="t" name="a/b"/>`, /holds a namespace/],
    [`<node pkg="p" type="t" name="n"/><node pkg="p" type="t" name="n"/>`, /already a node named \/n/],
    [`<node pkg="p" type="t" name="m" required="true" respawn="true"/>`, /both required and respawned/],
    [`<test test-name="t" pkg="p" type="t" time-limit="soon"/>`, /not a number/],
    [`<remap from="a b" to="c"/>`, /not a valid ROS name/],
    [`<group if="maybe"/>`, /"maybe" is not a bool/],
    [`<group clear_params="true"/>`, /needs a namespace/],
    [`<include file="$(dirname)/b.launch"><arg name="sped" value="1"/></include>`, /no argument "sped"\n.*"speed"/],
    [`<include file="$(dirname)/gone.launch"/>`, /gone.launch does not exist/],
  ];
  const { exitCode, stdout, stderr } = await dump(t, {
    "p/a.launch": launch(`<arg name="rate" default="1"/>`, ...faults.map(([line]) => line)),
    "p/b.launch": launch(`<arg name="speed" default="0"/>`),
  });
  t.strictSame([exitCode, stdout], [2, ""]);
  const reports = stderr.split(/^(?=p\/a\.launch:)/m);
  t.equal(reports.length, faults.length);
  for (const [index, [line, message]] of faults.entries()) {
    t.match(reports[index], new RegExp(`^p/a.launch:${index + 3}: error: .*${message.source}`), line);
  }
});

t.test("an unknown tag or attribute is a warning", async (t) => {
  const { exitCode, stderr } = await dump(t, {
    "p/a.launch": launch("<parm/>", `<param name="a" value="1" tpe="int"/>`),
  });
  t.equal(exitCode, 0);
  t.match(stderr, /a.launch:2: warning: <parm>.*\n.*"param"[^]*a.launch:3: warning: .*"tpe"\n.*"type"/);
});

t.test("files give the same parameters however they were saved", async (t) => {
  const xml = (index) =>
    launch(`<param name="x${index}" value="é & ü"/>`, `<rosparam ns="y${index}" file="p/${index}.yaml"/>`);
  const savings = [
    (text) => `\ufeff${text}`,
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    (text) => Buffer.from(text, "latin1"),
    (text) => text.replaceAll("\n", "\r\n"),
  ];
  const files = savings.flatMap((save, index) => [
    [`p/${index}.launch`, save(xml(index))],
    [`p/${index}.yaml`, save("k: |\n  é\n  ü\n")],
  ]);
  const includes = savings.map((_, index) => `<include file="p/${index}.launch"/>`);
  const { stdout } = await dump(t, { ...Object.fromEntries(files), "p/a.launch": launch(...includes) });
  const expected = savings.flatMap((_, index) => [`/x${index}: "é & ü"`, `/y${index}/k: "é\\nü\\n"`]);
  t.strictSame(stdout.split("\n"), expected.sort());
});

t.test("a space in a package's path does not split a command's words", async (t) => {
  const { stdout } = await dump(
    t,
    {
      "my café's/q/manifest.xml": manifest(),
      "my café's/q/count.py": "#!/usr/bin/env python\nimport sys\nprint(len(open(sys.argv[1]).read()))\n",
      "my café's/q/data": "12345",
      "my café's/q/a.launch": launch(
        `<arg name="data" default="$(dirname)/data"/>`,
        `<param name="a" command="$(find q)/count.py $(arg data)"/>`,
        `<param name="b" command="rosrun q count.py $(find q)/data"/>`,
      ),
    },
    { file: "my café's/q/a.launch" },
  );
  t.equal(stdout, "/a: 5\n/b: 5");
});

t.test("input without end is refused", async (t) => {
  const include = (name, n) => `<include file="p/${name}.launch">${n ? `<arg name="n" value="${n}"/>` : ""}</include>`;
  const counter = `<arg name="n" default="0"/>`;
  const doubling = Array.from({ length: 40 }, (_, n) => `<arg name="a${n + 1}" value="$(arg a${n})$(arg a${n})"/>`);
  const cases = [
    [
      { "p/a.launch": launch(include("b")), "p/b.launch": launch(include("a")) },
      /loop: p\/b.launch -> p\/a.launch -> p\/b/,
    ],
    [{ "p/a.launch": launch(counter, include("a", "$(eval n + 1)")) }, /nest deeper than the limit/],
    [{ "p/a.launch": launch(counter, include("a", "$(eval n + 1)"), include("a", "$(eval n + 1)")) }, /limit/],
    [{ "p/a.launch": launch(`<arg name="a0" value="x"/>`, ...doubling) }, /limit of 16 MiB/],
    [{ "p/a.launch": launch("<group>".repeat(1e5) + "</group>".repeat(1e5)) }, /limit/],
  ];
  for (const [files, message] of cases) t.match(await dump(t, files), { exitCode: 2, stderr: message });
});
