import t from "tap";
import { manifest, rig } from "../support/rig.js";

const ws = rig(t, {
  "base/manifest.xml": manifest(["std_msgs"]),
  "base/msg/Inner.msg": "Header header\nuint8 ON=1 # comment\n",
  "arm/manifest.xml": manifest(["base"]),
  "arm/msg/Outer.msg": "# Two of them.\nbase/Inner[2] pair\n",
  "arm/msg/Broken.msg": "int32 a\nbase/Iner b\n",
  "arm/srv/Ask.srv": "Outer outer\n---\nbool ok\n",
  "arm/action/Go.action": "int32 a\n---\n---\n",
});
const msg = (args, options) => ws.tsbuild(["msg", ...args], options);

t.test("md5, cat and deps answer as gendeps does, by file or by name", async (t) => {
  const gendeps = async (...args) => (await ws.stock(["python3", "/usr/lib/roslib/gendeps", ...args])).stdout;
  for (const [file, type] of Object.entries({ "arm/msg/Outer.msg": "arm/Outer", "arm/srv/Ask.srv": "arm/Ask" })) {
    const md5 = await gendeps("--md5", ws.at(file));
    t.match(md5, /^[0-9a-f]{32}$/);
    t.equal((await msg(["md5", file])).stdout, md5);
    t.equal((await msg(["md5", type])).stdout, md5);
    t.strictSame((await msg(["deps", type])).stdout.split(" ").sort(), (await gendeps(ws.at(file))).split(" ").sort());
  }
  t.equal((await msg(["cat", "arm/Outer"])).stdout, await gendeps("--cat", ws.at("arm/msg/Outer.msg")));
});

t.test("a bare name, half of a service and an unbuilt action are found", async (t) => {
  const answer = async (subject) => JSON.parse((await msg(["md5", subject, "--json"], { cwd: "arm" })).stdout);
  t.has(await answer("Outer"), {
    type: "arm/Outer",
    dependencies: [{ type: "base/Inner" }, { type: "std_msgs/Header" }],
  });
  t.has(await answer("arm/AskResponse"), { fullText: "bool ok\n\n", file: ws.at("arm/srv/Ask.srv") });
  t.strictSame(await answer("action/Go.action"), await answer("arm/GoAction"));
});

t.test("an unknown type or a broken file is status 2, with a near match", async (t) => {
  t.match(await msg(["md5", "arm/Outre"]), { exitCode: 2, stdout: /^$/, stderr: /did you mean "arm\/Outer"/ });
  t.match(await msg(["md5", "arm/Asc"]), { exitCode: 2, stderr: /did you mean "arm\/Ask"/ });
  t.match(await msg(["cat", "arm/Broken"]), { exitCode: 2, stderr: /Broken\.msg:2: .*\n.*"base\/Inner"/ });
  t.match(await msg(["deps", "arm/msg/None.msg"]), { exitCode: 2, stderr: /does not exist/ });
});

t.test("a guessed encoding is mentioned only where it reaches the MD5", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": manifest(),
    "arm/msg/Comment.msg": Buffer.from("int8 size # Gr\xf6\xdfe\n", "latin1"),
    "arm/msg/Constant.msg": Buffer.from("int8 size\nstring NAME=Gr\xf6\xdfe\n", "latin1"),
  });
  t.has(await ws.tsbuild(["msg", "md5", "arm/Comment"]), { exitCode: 0, stderr: "" });
  t.match(await ws.tsbuild(["msg", "md5", "arm/Constant"]), {
    exitCode: 0,
    stderr: /Constant\.msg:2: warning: .*1252/,
  });
});
