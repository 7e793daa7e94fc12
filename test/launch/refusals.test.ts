// Each small file is loaded by Debian's roslaunch and by tsbuild, which must agree on whether it is valid.
import t from "tap";
import { loadLaunchFile } from "../../src/launch/load.js";
import { openWorkspace } from "../../src/workspace/open-workspace.js";
import { rig } from "../support/rig.js";

const STOCK = `
import json, shlex, sys
from roslaunch import config, xmlloader
def loads(file):
    loaded, loader = config.ROSLaunchConfig(), xmlloader.XmlLoader()
    loader.ignore_unset_args = False
    try:
        loader.load(file, loaded, argv=[], verbose=False)
        for node in loaded.nodes:
            shlex.split(node.args)
        return True
    except Exception:
        return False
print(json.dumps([loads(file) for file in sys.argv[1:]]))`;

const node = (attributes) => `<node pkg="p" type="t" name="n" ${attributes}/>`;
const test = (attributes) => `<test pkg="p" type="t" test-name="n" ${attributes}/>`;
const machine = (attributes) => `<machine name="m" address="localhost" ${attributes}/>`;

async function load(t, bodies) {
  const files = bodies.map((_, index) => `${index}.launch`);
  const ws = rig(t, { "empty.launch": "<launch/>" });
  ws.write(Object.fromEntries(files.map((file, index) => [file, `<launch>${bodies[index]}</launch>`])));
  const world = { cwd: ws.root, env: ws.env, signal: new AbortController().signal };
  const workspace = openWorkspace(world);
  const ours = [];
  for (const file of files) ours.push(await loadLaunchFile(ws.at(file), new Map(), { ...world, workspace }));
  const { stdout } = await ws.stock(["/usr/bin/python3", "-c", STOCK, ...files]);
  return { ours: ours.map(({ diagnostics }) => diagnostics), stock: JSON.parse(stdout) };
}

async function agree(t, bodies) {
  const { ours, stock } = await load(t, bodies);
  const isValid = (diagnostics) => diagnostics.every(({ severity }) => severity !== "error");
  t.strictSame(
    bodies.filter((_, index) => isValid(ours[index]) !== stock[index]),
    [],
  );
  t.ok(stock.includes(true) && stock.includes(false), "there are files of both kinds");
}

t.test("each attribute takes the spellings that roslaunch takes", (t) => {
  const values = ["", " ", "0", "1", "2.0", "soon", "true", "FALSE", " true", "never"];
  values.push("screen", "Screen", "node", "ros_home", "Node", "load", "Load", " STR", "it's", "a\\");
  const tags = [
    [node, "respawn respawn_delay required clear_params output cwd args if"],
    [test, "respawn respawn_delay output required clear_params time-limit retry"],
    [machine, "timeout ssh-port default"],
    [(attribute) => `<group ns="g" ${attribute}/>`, "clear_params unless"],
    [(attribute) => `<include file="empty.launch" ns="g" ${attribute}/>`, "clear_params pass_all_args"],
    [(attribute) => `<rosparam ${attribute}>a: 1</rosparam>`, "command file subst_value"],
    [(attribute) => `<param name="a" value="1" ${attribute}/>`, "type"],
  ];
  return agree(
    t,
    tags.flatMap(([tag, names]) =>
      names.split(" ").flatMap((name) => values.map((value) => tag(`${name}="${value}"`))),
    ),
  );
});

t.test("XML, YAML and substitutions are held to roslaunch's rules", (t) =>
  agree(t, [
    `<param name="a" value="1" value="2"/>`,
    `<param name="a" value="$(eval 1<2)"/>`,
    `<param name="a" value="$(eval 1&lt;2)"/>`,
    `<!-- run with --screen -->`,
    `</launch>${test("")}<launch>`,
    `<group if="0"><launch/></group>`,
    `<arg name="t" value="int"/><param name="a" value="1" type="$(arg t)"/>`,
    `<arg name="t" doc="$(arg other)"/>`,
    `<param name="a" value="$(optenv A $B)"/>`,
    `<param name="a" value="$(eval 'a__b')"/>`,
    `<param name="a" value="$(eval optenv('A', 'b', 'c'))"/>`,
    `<param name="a" value="$(eval dirname('x'))"/>`,
    `<arg name="dist" value="2"/><param name="a" value="$(eval dist * 2)"/>`,
    `<param name="a" command="printf '\\351'"/>`,
    `<remap from="a " to="b"/>`,
    `<rosparam command="delete" param="a" file=""/>`,
    `<rosparam>a:\t1</rosparam>`,
    `<rosparam>a: "\t" # \t</rosparam>`,
    `<rosparam>a: deg(90/2)</rosparam>`,
    machine("") + machine(`ssh-port="22"`),
    machine("") + machine(`ssh-port="23"`),
  ]),
);

t.test("machines as they were written before Fuerte get a warning", async (t) => {
  const inside = `<machine name="m" address="localhost"><env name="A" value="1"/></machine>`;
  const { ours } = await load(t, [machine(`ros-root="/opt/ros"`), inside]);
  t.strictSame(
    ours.map((diagnostics) => diagnostics.map(({ severity }) => severity)),
    [["warning"], ["warning"]],
  );
});
