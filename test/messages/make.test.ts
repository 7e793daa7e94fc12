import fs from "node:fs";
import t from "tap";
import { cmakeLists, manifest, rig } from "../support/rig.js";

const generating = cmakeLists("rosbuild_genmsg()", "rosbuild_gensrv()");

async function make(t, ws, ...args) {
  const result = await ws.tsbuild(["make", ...args]);
  t.equal(result.exitCode, 0, `make ${args.join(" ")}`, { output: result.all });
  return result;
}

/** Every generated header and module, with the time it was written. */
function stamps(ws) {
  const files = fs
    .readdirSync(ws.root, { recursive: true })
    .filter((file) => /(_gen\/.*\.h|\/_[A-Z]\w*\.py)$/.test(file));
  return new Map(files.sort().map((file) => [file, fs.statSync(ws.at(file)).mtimeMs]));
}

t.test("the example builds and runs", async (t) => {
  const ws = rig(t);
  ws.addExample("messages");
  await make(t, ws, "messages");
  t.equal((await ws.tsbuild(["run", "messages", "round_trip.py"])).stdout, "37 bytes, 7.25 V");
});

t.test("generation follows edits", async (t) => {
  const ws = rig(t, {
    "base/manifest.xml": manifest(),
    "base/CMakeLists.txt": generating,
    "base/msg/Inner.msg": "int32 a",
    "base/msg/Middle.msg": "Inner inner",
    "base/msg/Apart.msg": "int32 a",
    "arm/manifest.xml": manifest(["base"]),
    "arm/CMakeLists.txt": generating,
    "arm/msg/Plain.msg": "base/Apart apart",
    "arm/msg/Outer.msg": "base/Middle[] middles",
    "arm/srv/Ask.srv": "---\nOuter outer",
  });
  await make(t, ws, "arm");

  const before = stamps(ws);
  ws.write({ "base/msg/Inner.msg": "int64 a" });
  await make(t, ws, "arm");
  const rewritten = [...stamps(ws)].filter(([file, time]) => before.get(file) !== time);
  t.strictSame(
    rewritten.map(([file]) => file.split("/").at(-1)).sort(),
    ["Ask.h", "Inner.h", "Middle.h", "Outer.h", "_Ask.py", "_Inner.py", "_Middle.py", "_Outer.py"],
    "a nested change rewrites all that embed it, and only those",
  );

  ws.write({ "arm/src/arm/__init__.py": "MINE = 1\n", "arm/msg/Added.msg": "" });
  for (const file of ["arm/msg/Plain.msg", "arm/srv/Ask.srv", "arm/msg_gen/cpp/include/arm/Outer.h"]) ws.remove(file);
  await make(t, ws, "arm");
  t.strictSame(
    [...stamps(ws).keys()].filter((file) => file.startsWith("arm/")).map((file) => file.split("/").at(-1)),
    ["Added.h", "Outer.h", "_Added.py", "_Outer.py"],
    "removed definitions lose their outputs, and a deleted output comes back",
  );
  t.notMatch(ws.read("arm/src/arm/msg/__init__.py"), "Plain");

  ws.write({ "base/msg/Inner.msg": "\nint46 a" });
  for (const time of ["first", "second"]) {
    t.match(await ws.tsbuild(["make", "arm"]), { exitCode: 1, all: /Inner\.msg:2: error: unknown type "int46"/ }, time);
  }

  await ws.tsbuild(["clean", "arm", "base"]);
  t.equal(stamps(ws).size, 0);
  t.equal(ws.read("arm/src/arm/__init__.py"), "MINE = 1\n", "an edited __init__.py outlives builds and a clean");
});

t.test("a dependant compiles against new headers, under tsbuild make and under plain cmake and make", async (t) => {
  const ws = rig(t, {
    "base/manifest.xml": manifest(["roscpp"]),
    "base/CMakeLists.txt": generating,
    "base/msg/Inner.msg": "int8 a",
    "arm/manifest.xml": manifest(["base"]),
    "arm/CMakeLists.txt": cmakeLists("rosbuild_genmsg()", "rosbuild_add_executable(size size.cpp)"),
    "arm/msg/Outer.msg": "base/Inner[3] three",
    "arm/size.cpp":
      "#include <arm/Outer.h>\nint main() { return ros::serialization::serializationLength(arm::Outer()); }",
  });
  const size = async () => (await ws.exec([ws.at("arm/size")])).exitCode;
  await make(t, ws, "arm");
  t.equal(await size(), 3);

  await ws.tsbuild(["clean", "arm"]);
  ws.write({ "base/msg/Inner.msg": "int32 a" });
  await make(t, ws, "base");
  const { stdout: settings } = await ws.tsbuild(["env"]);
  await ws.exec(["sh", "-ec", `${settings}\nmkdir build; cd build; cmake ..; make -j2`], { cwd: "arm" });
  t.equal(await size(), 12);
});

t.test("an action's messages come and go with it", async (t) => {
  const include = "include(${actionlib_msgs_PACKAGE_PATH}/cmake/actionbuild.cmake)";
  const ws = rig(t, {
    "arm/manifest.xml": manifest(["actionlib_msgs"]),
    "arm/CMakeLists.txt": cmakeLists("rosbuild_genmsg()").replace(
      "rosbuild_init()",
      () => `rosbuild_find_ros_package(actionlib_msgs)\n${include}\ngenaction()\nrosbuild_init()`,
    ),
    "arm/action/Go.action": "int32 a\n---\n---\n",
    "arm/msg/Own.msg": "",
  });
  await make(t, ws, "arm");
  t.equal(stamps(ws).size, 16);
  ws.remove("arm/action/Go.action");
  await make(t, ws, "arm");
  t.strictSame(fs.readdirSync(ws.at("arm/msg")), ["Own.msg"]);
  t.equal(stamps(ws).size, 2);
});

t.test("definitions that the build creates are generated, declared before rosbuild_init or after", async (t) => {
  const create = (file) =>
    `add_custom_command(OUTPUT \${PROJECT_SOURCE_DIR}/${file} DEPENDS \${PROJECT_SOURCE_DIR}/template
       COMMAND \${CMAKE_COMMAND} -E copy \${PROJECT_SOURCE_DIR}/template \${PROJECT_SOURCE_DIR}/${file})`;
  const ws = rig(t, {
    "arm/manifest.xml": manifest(),
    "arm/template": "int32 first\n",
    "arm/msg/Holder.msg": "Early early",
    "arm/CMakeLists.txt": cmakeLists(
      create("msg/Early.msg"),
      create("srv/Late.srv"),
      "rosbuild_add_generated_srvs(Late.srv)",
      "rosbuild_genmsg()",
      "rosbuild_gensrv()",
    ).replace("rosbuild_init()", "rosbuild_add_generated_msgs(Early.msg)\nrosbuild_init()"),
  });
  await make(t, ws, "arm");
  t.match(ws.read("arm/srv_gen/cpp/include/arm/Late.h"), "int32 first");
  ws.write({ "arm/template": "int32 second\n" });
  await make(t, ws, "arm");
  t.match(ws.read("arm/src/arm/msg/_Holder.py"), "int32 second");
});

t.test("a roslang plug-in sees the messages and what they embed, unless it is disabled", async (t) => {
  const ws = rig(t, {
    "roslist/manifest.xml": manifest(["roslang"], '<roslang cmake="${prefix}/roslist.cmake"/>'),
    "roslist/roslist.cmake": `rosbuild_get_msgs(messages)
foreach(message \${messages})
  rosbuild_gendeps(\${PROJECT_NAME} \${message})
  set(output \${PROJECT_SOURCE_DIR}/\${message}.list)
  set(inputs \${PROJECT_SOURCE_DIR}/msg/\${message} \${\${PROJECT_NAME}_\${message}_GENDEPS})
  add_custom_command(OUTPUT \${output} COMMAND cat \${inputs} > \${output} DEPENDS \${inputs})
  list(APPEND lists \${output})
endforeach()
add_custom_target(ROSBUILD_genmsg_list DEPENDS \${lists})
add_dependencies(ROSBUILD_genmsg_list rosbuild_premsgsrvgen)
add_dependencies(rospack_genmsg ROSBUILD_genmsg_list)
`,
    "arm/manifest.xml": manifest(),
    "arm/CMakeLists.txt": generating,
    "arm/msg/Outer.msg": "Inner inner\n",
    "arm/msg/Inner.msg": "int32 a\n",
  });
  t.equal((await ws.tsbuild(["make", "arm"], { env: { ROS_LANG_DISABLE: "roslist:rospy" } })).exitCode, 0);
  t.notOk(ws.exists("arm/Outer.msg.list"));
  t.strictSame(
    [...stamps(ws).keys()].filter((file) => file.endsWith(".py")),
    [],
  );
  await make(t, ws, "arm");
  t.equal(ws.read("arm/Outer.msg.list"), "Inner inner\nint32 a\n");
  t.ok(ws.exists("arm/src/arm/msg/_Outer.py"));
});
