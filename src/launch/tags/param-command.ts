import { isUtf8 } from "node:buffer";
import { dirname, join, resolve } from "node:path";
import { fail } from "../../system/diagnostic.js";
import { findProgram, isFile } from "../../system/files.js";
import { rosRoot, selfCommand } from "../../system/places.js";
import { describeExit, isSuccess, runProcess } from "../../system/process/process.js";
import { shellCommand } from "../../system/shell.js";
import { prepareProgram, type Program } from "../nodes/node-program.js";
import { checkLength, MAX_LENGTH } from "../python/values.js";
import type { Scope } from "./scope.js";

const TIME_LIMIT_SECONDS = 300;
const STDERR_KEPT = 2000;

/** What the command of a `<param command="…">` prints. It runs without a shell. */
export async function commandOutput(words: readonly string[], scope: Scope): Promise<string> {
  const [name = "", ...args] = words;
  const { command, env } = await locate(name, scope);
  const { cwd, signal } = scope.loading;
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const timer = setTimeout(abort, TIME_LIMIT_SECONDS * 1000);
  signal.addEventListener("abort", abort);
  const stdout: Buffer[] = [];
  let [length, stderr] = [0, ""];
  const onOutput = (chunk: Buffer, stream: string): void => {
    if (stream === "stderr") stderr = (stderr + chunk.toString()).slice(-STDERR_KEPT);
    else if ((length += chunk.length) > MAX_LENGTH) abort();
    else stdout.push(chunk);
  };
  const exit = await runProcess({ argv: [...command, ...args], cwd, env, signal: stop.signal, onOutput });
  clearTimeout(timer);
  signal.removeEventListener("abort", abort);

  checkLength(length);
  if (isSuccess(exit) && !stop.signal.aborted) {
    const output = Buffer.concat(stdout);
    if (isUtf8(output)) return output.toString();
    fail(`what "${shellCommand(words)}" prints is not UTF-8`, { hint: "convert it, as with iconv" });
  }
  const ending = stop.signal.aborted ? `ran past the limit of ${TIME_LIMIT_SECONDS} s` : describeExit(exit);
  return fail(`the command "${shellCommand(words)}" ${ending}\n${stderr}`.trim());
}

async function locate(name: string, scope: Scope): Promise<Omit<Program, "file">> {
  const { loading } = scope;
  const { workspace, env, cwd } = loading;
  const file = name.includes("/")
    ? resolve(cwd, name)
    : (findProgram(name, env) ?? findProgram(join(rosRoot, "bin", name), env));
  if (file === undefined && name === "python") return locate("python3", scope);
  if (file === undefined && name === "rosrun") return { command: [...selfCommand, "run"], env };
  if (file === undefined || !isFile(file))
    fail(`there is no command ${name}`, { hint: "install it, or check its path" });
  return prepareProgram(file, workspace.around(dirname(file)) ?? workspace.around(dirname(scope.file)), loading);
}
