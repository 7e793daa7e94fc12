// `tsbuild rostest --nodes` and `--dump-params` beside Debian's roslaunch.
import fc from "fast-check";
import t from "tap";
import { manifest, rig } from "../support/rig.js";

const SAME_YAML = `
import sys, rosparam, yaml
for name in sys.argv[1:]:
    print(yaml.safe_dump(yaml.safe_load(open(name))), end="\\0")`;

const node = (name, rest = "/>") => `<node pkg="robot" type="drive" name="${name}" ${rest}`;

const shared = {
  "robot/manifest.xml": manifest(),
  "robot/describe": '#!/bin/sh\nprintf "%s|" "$@"\n',
  "robot/model.urdf": "<robot>\r\n  é\r\n</robot>\n",
  "robot/number.txt": "42\n",
  "robot/gains.yaml": "pid: {p: 1.0, i: 0, d: 1.0e-3}\n/global: [1, two, {three: 3.0}]\nempty: {}\nlimit: deg(90)\n",
  "robot/named.yaml": "frame: $(arg side)_link\nmesh: $(find robot)/arm.stl\n",
  "robot/launch/arm.launch": `<launch>
    <arg name="side"/> <arg name="joints" default="6"/> <arg name="fixed" value="$(arg side)_arm"/>
    <param name="$(arg fixed)/joints" value="$(arg joints)"/> <param name="folder" value="$(dirname)"/>
    <param name="~from_arm" value="$(arg side)"/>
    ${node("$(arg fixed)", `><rosparam file="$(find robot)/named.yaml" subst_value="true"/></node>`)}
  </launch>`,
  "robot/launch/countdown.launch": `<launch><arg name="n"/>${node("robot_$(arg n)")}
    <include file="$(dirname)/countdown.launch" if="$(eval n > 1)"><arg name="n" value="$(eval n - 1)"/></include>
  </launch>`,
};

async function agree(t, body, { args = [], env = {} } = {}) {
  const ws = rig(t, { ...shared, "robot/main.launch": `<launch>${body}</launch>` });
  const both = async (flag) => {
    const words = [flag, "robot/main.launch", ...args];
    const runs = await Promise.all([
      ws.tsbuild(["rostest", ...words], { env }),
      ws.stock(["roslaunch", ...words], { env }),
    ]);
    for (const { exitCode, stderr } of runs) t.equal(exitCode, 0, flag, { stderr });
    return runs.map(({ stdout }) => stdout);
  };
  const [ourNodes, stockNodes] = await both("--nodes");
  t.equal(ourNodes, stockNodes, "the same nodes");
  const [ours, stock] = await both("--dump-params");
  ws.write({ ours, stock });
  const { stdout } = await ws.exec(["python3", "-c", SAME_YAML, "ours", "stock"]);
  const [ourParams, stockParams] = stdout.split("\0");
  t.match(stockParams, /^\//m);
  t.equal(ourParams, stockParams, "the same parameters");
}

t.test("parameters of each type and source", (t) => {
  const guessed = [
    "1",
    "-07",
    " 2.50 ",
    "1.",
    "1e5",
    "1.e5",
    "1_0",
    "1_0.5",
    "TRUE",
    "yes",
    "nan",
    "1.2.3",
    "",
    "a&amp;b",
  ];
  return agree(
    t,
    `${guessed.map((value, index) => `<param name="auto${index}" value="${value}"/>`).join("")}
    <param name="s" type="str" value="1"/> <param name="d" type="double" value="1"/> <param name="i" type="int" value="+3"/>
    <param name="b" type="bool" value="0"/> <param name="inf" type="double" value="-inf"/>
    <param name="y" type="yaml" value="{a: [1, 2.0], b: no}"/> <param name="//odd//name/" value="1"/>
    <param name="lines" value="one
	two&#10;three"/>
    <param name="urdf" textfile="$(find robot)/model.urdf"/> <param name="n" textfile="robot/number.txt"/>
    <param name="said" command="$(find robot)/describe 'a b' &quot;c&quot; d\\ e ; *"/>
    <param name="counted" command="echo 12"/> <param name="twice" value="1"/> <param name="twice" value="2"/>`,
  );
});

t.test("rosparam, in and out of nodes", (t) =>
  agree(
    t,
    `<arg name="side" value="left"/>
    <rosparam file="$(find robot)/gains.yaml"/> <rosparam command="load" ns="a" param="b" file="robot/gains.yaml"/>
    <rosparam param="list">[1, 2.0, rad(pi/2)]</rosparam> <rosparam/> <rosparam command="delete" param="list"/>
    <rosparam subst_value="true" param="sum">$(eval 1 + 1)</rosparam> <rosparam param="raw">$(arg side)</rosparam>
    <rosparam ns="inline">
      # a comment
      __proto__: {x: 1}
      when: 2001-12-14 21:59:43
      odd: [.nan, -.inf]
      <![CDATA[text: "<a>"]]>
    </rosparam>
    ${node("n", `ns="deep" clear_params="true">`)}
      <param name="pid/p" value="9"/> <param name="~tilde" value="1"/> <param name="/rooted" value="1"/>
      <rosparam file="$(find robot)/gains.yaml"/> <rosparam ns="/elsewhere">a: 1</rosparam>
    </node>`,
  ),
);

t.test("includes, arguments and private parameters", (t) =>
  agree(
    t,
    `<arg name="side" default="unused"/> <arg name="joints" default="7"/>
    <include file="$(find robot)/launch/arm.launch" ns="one"><arg name="side" value="$(arg side)"/></include>
    ${node("before")} <param name="~everyone" value="1"/>
    <include file="$(dirname)/launch/arm.launch" ns="two" pass_all_args="true"/>
    <group ns="g"><param name="~grouped" value="1"/><arg name="local" value="x"/>${node("$(arg local)")}</group>
    <include file="robot/launch/countdown.launch"><arg name="n" default="3"/></include>
    <test test-name="named_by_test" pkg="robot" type="t"/> <test test-name="t" name="own" ns="/n" pkg="robot" type="t"/>
    <machine name="far" address="robot.invalid" env-loader="/env.sh"/> ${node("after", `machine="far"/>`)}`,
    { args: ["side:=right"] },
  ),
);

t.test("substitutions and conditions", (t) =>
  agree(
    t,
    `<arg name="sim" default="True"/> <arg name="n" default="4"/> <arg name="pkg" value="robot"/>
    <param name="env" value="$(env COLOUR)-$(optenv COLOUR x)-$(optenv NONE two words)-$(optenv NONE)"/>
    <param name="paths" value="$(find robot) $(find robot)/ $(find robot)/$(arg n).txt:$(find std_msgs)/msg"/>
    <param name="installed" value="$(find rosout)/rosout"/> <param name="dollars" value="$5 $ (a) $$(arg n)"/>
    <param name="e1" value="$(eval 2. * pi * arg('n'))"/> <param name="e2" value="$(eval 'cam_' + str(n) if sim else '')"/>
    <param name="e3" value="$(eval find(pkg) + env('COLOUR') + optenv('NONE', '!') + dirname())"/>
    <param name="e4" value="$(eval anon('a') == anon('a') != anon('b'))"/> <param name="e5" type="yaml" value="$(eval [n, 'x'])"/>
    <group if="$(arg sim)">${node("sim")}</group> <group unless="$(arg sim)">${node("$(arg undefined)")}</group>
    ${node("big", `if="$(eval n >= 4 and pkg in ['robot'])"/>`)} ${node("never", `if="0"/>`)}`,
    { env: { COLOUR: "red", ROS_NAMESPACE: "outer" } },
  ),
);

t.test("capitals, white space and hidden names", (t) =>
  agree(
    t,
    `<arg name="log" value="x"/> <arg name="max" value="3"/> <arg name="padded" value=" a "/> <arg name="kept" default="d"/>
    <Group><param name="unseen" value="1"/></Group> ${node("n", `><PARAM name="seen" value="1"/></node>`)}
    <param name=" trimmed " value="１２"/> <param name="$(arg padded)" value="$(arg kept)"/>
    <param name="names" value="$(eval (log == 'x', max, optenv('NONE', default=1)))"/>
    <param name="anew" value="$(find robot)//etc"/> <param name="tab" value="$(optenv NONE a&#9;b)"/>
    <param name="words" command='$(find robot)/describe "\\$1" a\\ '/> <group ns="g"><param name="" value="1"/></group>
    <rosparam param="block">|
      last line</rosparam>`,
    { args: ["kept:="] },
  ),
);

t.test("random trees of groups, nodes and parameters", (t) => {
  const ns = fc.constantFrom("", 'ns="a"', 'ns="b/c"', 'ns="/top"', 'ns="d/"');
  const when = fc.constantFrom("", "", 'if="true"', 'if="0"', 'unless="false"', 'unless="1"');
  const name = fc.constantFrom("x", "~x", "~y/z", "/abs", "p/q");
  const param = fc.oneof(
    fc.tuple(name, fc.nat(), when).map(([name, value, when]) => `<param name="${name}" value="${value}" ${when}/>`),
    fc.tuple(ns, fc.nat()).map(([ns, value]) => `<rosparam ${ns}>{x: ${value}, /m: {n: ${value}.0}}</rosparam>`),
  );
  const { tag } = fc.letrec((tie) => ({
    tag: fc.oneof(
      { maxDepth: 3 },
      param,
      fc
        .tuple(ns, when, fc.array(param, { maxLength: 3 }))
        .map(([ns, when, params]) => node("@", `${ns} ${when}>${params.join("")}</node>`)),
      fc
        .tuple(ns, when, fc.array(tie("tag")))
        .map(([ns, when, tags]) => `<group ${ns} ${when}>${tags.join("\n")}</group>`),
      ns.map((ns) => `<include file="robot/launch/arm.launch" ${ns}><arg name="side" value="@"/></include>`),
    ),
  }));
  const body = fc.sample(tag, { seed: 1, numRuns: 150 }).join("\n");
  return agree(
    t,
    body.replace(/@/g, (_, offset) => `n${offset}`),
  );
});
