// Answers one command line of `pack` or `stack`.
import { diagnostic, diagnosticsOf, fail, formatDiagnostic } from "../../system/diagnostic.js";
import { didYouMean } from "../../system/suggest.js";
import { nameAround } from "../../workspace/rospack/folder-queries.js";
import { buildView, pathView, type View } from "../../workspace/rospack/view.js";
import { openWorkspace } from "../../workspace/open-workspace.js";
import { exitStatus, type Invocation, printJson } from "../command.js";
import { type Arguments, checkArguments, defineTool, readArguments, type Tool } from "./arguments.js";
import type { Answer } from "./query.js";

/** Runs `tsbuild pack` or `tsbuild stack`. */
export async function runTool(tool: Tool, invocation: Invocation): Promise<number> {
  const parser = defineTool(tool);
  const given = readArguments(parser, invocation.args);
  if (given.command === "help") parser.help();

  const { text, json, problems = [] } = await ask(tool, given, invocation).catch(failure(""));
  if (!given.json) process.stdout.write(text);
  else if (json !== undefined) printJson(json);
  if (!given.quiet) process.stderr.write(problems.map((problem) => `${formatDiagnostic(problem)}\n`).join(""));
  return problems.some(({ severity }) => severity === "error") ? exitStatus.usage : exitStatus.success;
}

async function ask(tool: Tool, given: Arguments, invocation: Invocation): Promise<Answer> {
  const { command } = given;
  const seeHelp = `"tsbuild ${tool.name} help" lists the commands`;
  // The stock tools complain of this and succeed.
  if (!command)
    return { text: "", json: undefined, problems: [diagnostic("warning", "no command is given", { hint: seeHelp })] };
  const query = tool.queries.find(({ names }) => names.includes(command));
  if (query === undefined) {
    const commands = tool.queries.flatMap(({ names }) => names);
    return fail(`there is no command "${command}"`, { hint: didYouMean(command, commands) ?? seeHelp });
  }
  checkArguments(query, given);

  const view = openView(tool, invocation);
  const name = given.package ?? nameAround(view, invocation.cwd) ?? "";
  if (query.takesName && name === "") {
    fail(`no ${tool.kind} is named, and this folder is in none`, { hint: `tsbuild ${tool.name} ${command} NAME` });
  }
  const answer = await (async () => query.answer({ view, name, options: given }))().catch(failure(query.textOnFailure));
  // The build that started this command has given the warnings already.
  const warnings = invocation.env.TSBUILD_BUILD_VIEW ? [] : view.warnings;
  return { ...answer, problems: [...warnings, ...(answer.problems ?? [])] };
}

function openView({ kind }: Tool, { cwd, env, signal }: Invocation): View {
  if (env.ROS_PACKAGE_PATH && !env.TSBUILD_BUILD_VIEW) return pathView(kind, cwd, env, signal);
  return buildView(kind, openWorkspace({ cwd, env, signal }));
}

function failure(text = ""): (error: unknown) => Answer {
  return (error) => ({ text, json: undefined, problems: diagnosticsOf(error) });
}
