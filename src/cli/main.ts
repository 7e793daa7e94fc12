import { setMaxListeners } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { diagnosticsOf, errorCode, fail, formatDiagnostic } from "../system/diagnostic.js";
import { onGuessedText } from "../system/encodings/guesses.js";
import { installFolder } from "../system/places.js";
import { didYouMean } from "../system/suggest.js";
import { exitStatus, type Commands } from "./command.js";
import { failOnLostOutput } from "./standard-output.js";

const commands: Commands = {
  make: { summary: "build packages and what they depend on", load: () => import("./commands/make.js") },
  test: { summary: "build, run the tests, and write JUnit results", load: () => import("./commands/test.js") },
  fix: { summary: "edit decayed sources until they build", load: () => import("./commands/fix.js") },
  clean: { summary: "remove what tsbuild wrote", load: () => import("./commands/clean.js") },
  run: { summary: "run a package's program", load: () => import("./commands/run.js") },
  env: {
    summary: "print the shell settings for plain make, cmake and Python",
    load: () => import("./commands/env.js"),
  },
  generate: {
    summary: "write a CMakeLists.txt for rosbuild, plain CMake or catkin",
    load: () => import("./commands/generate.js"),
  },
  create: { summary: "start a new package", load: () => import("./commands/create.js") },
  dist: { summary: "pack a stack's sources into a tarball", load: () => import("./commands/dist.js") },
  doctor: { summary: "say what stands in the way of a build", load: () => import("./commands/doctor.js") },
  model: { summary: "show what a package declares", load: () => import("./commands/model.js") },
  graph: { summary: "show the dependency graph", load: () => import("./commands/graph.js") },
  pack: { summary: "answer as rospack does", load: () => import("./rospack/pack.js") },
  stack: { summary: "answer as rosstack does", load: () => import("./rospack/stack.js") },
  msg: { summary: "show a message's MD5, full text or dependencies", load: () => import("./commands/msg.js") },
  master: { summary: "run a ROS master and parameter server", load: () => import("./commands/master.js") },
  rostest: { summary: "run one rostest file", load: () => import("./commands/rostest.js") },
  completion: { summary: "print the Tab completion for bash or zsh", load: () => import("./completion/script.js") },
  complete: { load: async () => ({ run: (await import("./completion/complete.js")).completing(commands) }) },
  hook: { load: () => import("./internal/hook.js") },
  "test-node": { load: () => import("./internal/test-node.js") },
};

const publicNames = Object.keys(commands).filter((name) => commands[name]?.summary !== undefined);

const help = `Usage: tsbuild <command> [options]

Builds, tests and migrates ROS 1 packages written for rosbuild.

Commands:
${publicNames.map((name) => `  ${name.padEnd(12)}${commands[name]?.summary}`).join("\n")}

Examples:
  tsbuild make                      build the package around this folder
  tsbuild test --all                test every package of the workspace
  tsbuild generate --format catkin --out ~/catkin_ws/src/arm

"tsbuild <command> --help" lists a command's options, and "tsbuild --version" gives the version.
`;

function version(): string {
  return (JSON.parse(readFileSync(join(installFolder, "package.json"), "utf8")) as { version: string }).version;
}

async function dispatch([name, ...args]: readonly string[], signal: AbortSignal): Promise<number> {
  if (name === undefined) {
    process.stderr.write(help);
    return exitStatus.usage;
  }
  if (name === "help" && args[0] !== undefined) return dispatch([args[0], "--help"], signal);
  if (["help", "--help", "-h", "--version", "-V"].includes(name)) {
    process.stdout.write(["--version", "-V"].includes(name) ? `${version()}\n` : help);
    return exitStatus.success;
  }
  const command = Object.hasOwn(commands, name) ? commands[name] : undefined;
  if (command === undefined) {
    fail(`there is no command "${name}"`, {
      hint: didYouMean(name, publicNames) ?? `"tsbuild --help" lists the commands`,
    });
  }
  const { run } = await command.load();
  return run({ args, cwd: process.cwd(), env: process.env, signal });
}

function statusAfter(error: unknown): number {
  // The argument parser has already printed its help or its complaint.
  if (errorCode(error)?.startsWith("commander.")) {
    return (error as { exitCode: number }).exitCode === 0 ? exitStatus.success : exitStatus.usage;
  }
  for (const each of diagnosticsOf(error)) process.stderr.write(`${formatDiagnostic(each)}\n`);
  return exitStatus.usage;
}

async function main(): Promise<void> {
  const interruption = new AbortController();
  const { signal } = interruption;
  setMaxListeners(0, signal);
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(name, () => interruption.abort());
  failOnLostOutput();
  const [command = "", ...args] = process.argv.slice(2);
  const isQuiet = ["pack", "stack"].includes(command) && args.some((word) => /^(-q|--quiet)$/.test(word));
  if (!isQuiet) onGuessedText((warning) => process.stderr.write(`${formatDiagnostic(warning)}\n`));

  const status = await dispatch(process.argv.slice(2), signal).catch((error: unknown) =>
    signal.aborted ? exitStatus.interrupted : statusAfter(error),
  );
  process.exitCode = signal.aborted ? exitStatus.interrupted : status;
}

void main();
