import fs from "node:fs";
import t from "tap";
import { manifest, rig } from "../support/rig.js";

t.test("a program gets its arguments, the input and the folder, and gives its exit status", async (t) => {
  const ws = rig(t, {
    "p/manifest.xml": manifest(),
    "p/scripts/echo": '#!/bin/sh\nprintf "%s|" "$@" "$(cat)" "$PWD" "$PREFIXED"\nexit 7\n',
    "p/crash": "#!/bin/sh\nkill -SEGV $$\n",
  });
  const args = ["run", "--prefix", "env PREFIXED=yes", "p", "echo", "--help", "a b", "--", "_x:=1"];
  t.match(await ws.tsbuild(args, { input: "typed" }), {
    exitCode: 7,
    stdout: `--help|a b|--|_x:=1|typed|${ws.root}|yes|`,
  });
  t.equal((await ws.tsbuild(["run", "p", "crash"])).exitCode, 139);
});

t.test("a decayed Python script runs with a Python that has its modules, and imports its dependencies", async (t) => {
  const ws = rig(t, {
    "lib/manifest.xml": manifest(),
    "lib/src/helper.py": "WORD = 'found'\n",
    "p/manifest.xml": manifest(["lib", "rospy"]),
    "p/old.py": "#!/usr/bin/env python\r\nimport helper, rospy\r\nprint(helper.WORD)\r\n",
    "pyenv/python3": '#!/bin/sh\nexec /usr/bin/python3 -S "$@"\n',
  });
  fs.chmodSync(ws.at("p/old.py"), 0o644);
  const env = { PATH: `${ws.at("pyenv")}:${ws.env.PATH}` };
  t.match(await ws.tsbuild(["run", "p", "old.py"], { env }), { exitCode: 0, stdout: "found" });
  t.match(await ws.tsbuild(["run", "--python", "python3", "p", "old.py"], { env }), { exitCode: 1, stderr: /rospy/ });
});

t.test("of several programs, one outside the build folder runs, and a path picks another", async (t) => {
  const ws = rig(t, {
    "p/manifest.xml": manifest(),
    "p/build/go": "#!/bin/sh\necho stale",
    "p/nodes/go": "#!/bin/sh\necho fresh",
  });
  fs.symlinkSync("..", ws.at("p/nodes/loop"));
  fs.chmodSync(ws.at("p/nodes/go"), 0o644);
  t.match(await ws.tsbuild(["run", "p", "go"]), { stdout: "fresh", stderr: /warning: .*also p\/build\/go/ });
  t.match(await ws.tsbuild(["run", "p", "build/go"]), { stdout: "stale", stderr: /^$/ });
});

t.test("what cannot be run is named, with a remedy", async (t) => {
  const ws = rig(t, { "p/manifest.xml": manifest(), "p/talker": "#!/bin/sh\n", "p/binary": "\x7fELF" });
  t.match(await ws.tsbuild(["run", "p", "taker"]), { exitCode: 2, stderr: /no program "taker"\n.*"talker"/ });
  t.match(await ws.tsbuild(["run", "p", "unbuilt"]), { exitCode: 2, stderr: /tsbuild make p/ });
  t.match(await ws.tsbuild(["run", "p", "binary"]), { exitCode: 2, stderr: /chmod \+x/ });
});

t.test("the build tree offers programs, and no packages; the backups offer neither", async (t) => {
  const ws = rig(t, {
    "arm/manifest.xml": manifest(),
    "arm/.tsbuild~/built": "#!/bin/sh\necho built\n",
    "arm/.tsbuild-backups/kept": "#!/bin/sh\n",
    ".tsbuild~/one/manifest.xml": manifest(),
    ".tsbuild-backups/two/manifest.xml": manifest(),
  });
  t.has(await ws.tsbuild(["run", "arm", "built"]), { stdout: "built" });
  t.match(await ws.tsbuild(["run", "arm", "kept"]), { exitCode: 2, stderr: "has no program" });
  t.strictSame(
    JSON.parse((await ws.tsbuild(["graph", "--all", "--json"])).stdout).map(({ name }) => name),
    ["arm"],
  );
});
