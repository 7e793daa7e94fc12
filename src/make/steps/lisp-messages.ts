import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Message } from "../../messages/definition.js";
import type { Definitions } from "../../messages/plan-generation.js";
import { diagnostic } from "../../system/diagnostic.js";
import { isExecutable, writeIfChanged } from "../../system/files.js";
import { rosRoot } from "../../system/places.js";
import { loadState, saveState } from "../../system/state.js";
import { isLanguageEnabled } from "../../workspace/language-plugins.js";
import { choosePython } from "../../workspace/programs/python.js";
import { StepFailure } from "../failure.js";
import { contentSum } from "../outputs/backups.js";
import type { Task } from "../task.js";

/** Content by path in the package. */
type Files = Record<string, string>;

const SCRIPT = join(rosRoot, "python", "generate_lisp.py");

/** What genlisp makes of a package's definitions, by absolute path. Nothing where genlisp is not installed. */
export async function lispFiles(task: Task, definitions: Definitions): Promise<[string, string][]> {
  const { pkg, session, folder } = task;
  const genlisp = session.workspace.find("genlisp");
  const isEmpty = definitions.messages.length + definitions.services.length === 0;
  if (isEmpty || genlisp === undefined || !isLanguageEnabled(session.workspace, "roslisp")) return [];

  const request = JSON.stringify(describe(pkg.name, definitions));
  const key = contentSum(genlisp.dir + request);
  const stateFile = join(folder.root, "lisp");
  const last = loadState<{ key: string; files: Files }>(stateFile);
  const files = last?.key === key ? last.files : await runGenlisp(task, genlisp.dir, request);
  if (files !== undefined) saveState(stateFile, { key, files });
  return Object.entries(files ?? {}).map(([path, content]) => [join(pkg.dir, path), content]);
}

/** Few packages use their Lisp messages, so a genlisp that does not work is only a warning. */
async function runGenlisp(task: Task, genlispDir: string, request: string): Promise<Files | undefined> {
  const { pkg, session, folder } = task;
  const [requestFile, answerFile] = [join(folder.root, "lisp-request.json"), join(folder.root, "lisp-answer.json")];
  writeIfChanged(requestFile, request);
  // A Python in genlisp's own prefix can import it, which saves trying each one on PATH.
  const beside = join(genlispDir, "..", "..", "bin", "python3");
  const preferred = session.settings.python ?? (isExecutable(beside) ? beside : undefined);
  const python = (await choosePython(session.workspace, pkg, preferred, SCRIPT)) ?? "python3";
  try {
    await task.run("generate", [python, "-X", "utf8", SCRIPT, requestFile, answerFile]);
    return JSON.parse(readFileSync(answerFile, "utf8")) as Files;
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    const hint = `${folder.log} says why; ROS_LANG_DISABLE=roslisp turns Lisp off`;
    const warning = diagnostic("warning", `genlisp failed, so ${pkg.name} has no Lisp messages`, { hint });
    session.report({ kind: "diagnostic", diagnostic: warning });
    return undefined;
  }
}

/** genlisp gets the definitions already parsed, because its own parser refuses files that ours reads. */
function describe(pkg: string, { messages, services }: Definitions): object {
  const parsed = ({ type, text, fields, constants }: Message): object => ({
    type,
    text,
    types: fields.map((field) => field.type + field.brackets),
    names: fields.map((field) => field.name),
    constants: constants.map((each) => [each.type, each.name, String(each.value), each.text]),
  });
  const embedded = [...messages, ...services].flatMap((each) => each.embedded);
  const halves = services.flatMap(({ request, response }) => [request, response]);
  return {
    package: pkg,
    msg: messages.map(({ name }) => name),
    srv: services.map(({ name }) => name),
    definitions: [...new Set([...messages, ...halves, ...embedded])].map(parsed),
  };
}
