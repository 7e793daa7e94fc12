#!/usr/bin/env node
import { setMaxListeners } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { diagnosticsOf, errorCode, fail, formatDiagnostic } from "../system/diagnostic.js";
import { installFolder } from "../system/places.js";
import { didYouMean } from "../system/suggest.js";
import { exitStatus, type Run } from "./command.js";

/** Each has a file of its name in commands/, loaded only when it runs. */
const commands: Readonly<Record<string, string>> = {
  make: "build packages and what they depend on",
  test: "build, run the tests, and write JUnit results",
  clean: "remove what tsbuild wrote",
  run: "run a package's program",
  env: "print the shell settings for plain make, cmake and Python",
  generate: "write a CMakeLists.txt for rosbuild, plain CMake or catkin",
  create: "start a new package",
  dist: "pack a stack's sources into a tarball",
  doctor: "say what stands in the way of a build",
  model: "show what a package declares",
  graph: "show the dependency graph",
  pack: "answer as rospack does",
  stack: "answer as rosstack does",
  msg: "show a message's MD5, full text or dependencies",
  master: "run a ROS master and parameter server",
  rostest: "run one rostest file",
};

/** Called by our own CMake code, Makefiles and launcher; not part of the public interface. */
const internalCommands = ["hook", "test-node"];

const help = `Usage: tsbuild <command> [options]

Builds, tests and migrates ROS 1 packages written for rosbuild.

Commands:
${Object.entries(commands)
  .map(([name, summary]) => `  ${name.padEnd(10)}${summary}`)
  .join("\n")}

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
  if (!Object.hasOwn(commands, name) && !internalCommands.includes(name)) {
    fail(`there is no command "${name}"`, {
      hint: didYouMean(name, Object.keys(commands)) ?? `"tsbuild --help" lists the commands`,
    });
  }
  const { run } = (await import(`./commands/${name}.ts`)) as { run: Run };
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
  // A reader that has seen enough, such as `head`, is no reason to stop with a stack trace.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

  const status = await dispatch(process.argv.slice(2), signal).catch((error: unknown) =>
    signal.aborted ? exitStatus.interrupted : statusAfter(error),
  );
  process.exitCode = signal.aborted ? exitStatus.interrupted : status;
}

void main();
