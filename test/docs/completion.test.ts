import fs from "node:fs";
import t from "tap";
import { noRos } from "../support/packages.js";
import { cli, manifest, rig } from "../support/rig.js";

const files = {
  "robot/stack.xml": "<stack/>",
  "robot/arm/manifest.xml": manifest(),
  "robot/arm/scripts/wave.py": "#!/usr/bin/env python3\n",
  "robot/base/manifest.xml": manifest(),
  "odd name:$(touch ran)/manifest.xml": manifest(),
  "results/old.txt": "",
  "results.html": "",
};

/** What is typed before Tab, and the words that the shell then reads on the line. */
const completions = [
  ["doc", ["doctor"]],
  ["help gen", ["help", "generate"]],
  ["make --keep", ["make", "--keep-going"]],
  ["make -j 2 ar", ["make", "-j", "2", "arm"]],
  ["make arm", ["make", "arm"]],
  ["test rob", ["test", "robot"]],
  ["make --skip arm,ba", ["make", "--skip", "arm,base"]],
  ["make odd\\ n", ["make", "odd name:$(touch ran)"]],
  ["generate --format=ca", ["generate", "--format=catkin"]],
  ["make --build-type De", ["make", "--build-type", "Debug"]],
  ["make --report results.", ["make", "--report", "results.html"]],
  ["make --report=results.", ["make", "--report=results.html"]],
  ["make -j ar", ["make", "-j", "ar"]],
  ["pack libs-only-o", ["pack", "libs-only-other"]],
  ["pack find rosbui", ["pack", "find", "rosbuild"]],
  ["run arm wa", ["run", "arm", "wave.py"]],
  ["run arm wave.py --pre", ["run", "arm", "wave.py", "--pre"]],
  ['make "ar', ["make", "arm"]],
  ["make < results.", ["make"]],
  ["hoo", ["hoo"]],
];

const shells = { bash: "bash --norc -i", zsh: "zsh -f -i" };

for (const [shell, start] of Object.entries(shells)) {
  t.test(`Tab completes commands, options, values and names in ${shell}`, async (t) => {
    const ws = rig(t, files);
    fs.writeFileSync(`${ws.home}/tsbuild`, `#!/bin/sh\nexec node '${cli}' "$@"\n`, { mode: 0o755 });
    const setUp = `eval "$(tsbuild completion ${shell})"; show() { shift; (IFS='|'; echo "$*") >> seen; }`;
    // Ctrl-A goes to the start of a line, so that it is shown and not run.
    const lines = [setUp, ...completions.map(([typed]) => `tsbuild ${typed}\t\x01show `), "exit"];
    const env = { ...noRos, PATH: `${ws.home}:${ws.env.PATH}`, TERM: "xterm" };
    const terminal = ws.exec(["script", "-qec", `PS1='ready0>' ${start}`, "/dev/null"], { env, timeout: 120_000 });
    // The prompts are numbered, so that each line is typed when the shell waits for it.
    let [shown, typed] = ["", 0];
    terminal.stdout.on("data", (chunk) => {
      shown += chunk;
      if (!shown.includes(`ready${typed}>`)) return;
      const line = lines[typed++];
      terminal.stdin.write(`${line}\x01PS1=ready${typed}\\>; \r`);
    });
    await terminal;
    t.strictSame(
      ws.read("seen").trim().split("\n"),
      completions.map(([, words]) => words.join("|")),
    );
    t.notOk(ws.exists("ran"), "a package's name stays text");
  });
}

t.test("every command offers the options that its help lists", async (t) => {
  const ws = rig(t);
  const offered = async (line) =>
    (await ws.tsbuild(["complete", line])).stdout
      .split("\n")
      .slice(1)
      .map((row) => row.split("\t")[0]);
  const commands = await offered("tsbuild ");
  t.strictSame(commands, (await ws.tsbuild(["--help"])).stdout.match(/(?<=^ {2})\w+(?= {2})/gm));
  for (const command of commands) {
    const { stdout } = await ws.tsbuild([command, "--help"]);
    t.strictSame(await offered(`tsbuild ${command} --`), stdout.match(/(?<=^ {2}(-\w, )?--)[\w-]+/gm), command);
  }
  t.strictSame(fs.readdirSync(ws.root), [], "and none has run");
});
