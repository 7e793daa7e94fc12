import { join, resolve } from "node:path";
import { planDistribution } from "../../tarballs/distribution.js";
import { packArchive } from "../../tarballs/pack-archive.js";
import { fail } from "../../system/diagnostic.js";
import { realPath } from "../../system/paths.js";
import { didYouMean } from "../../system/suggest.js";
import { stackAround, type Stack } from "../../workspace/stacks.js";
import { openWorkspace } from "../../workspace/open-workspace.js";
import { defineCommand, exitStatus, printJson, type Invocation, type Run } from "../command.js";
import { ledgerFor } from "../named-output.js";

/** tar warns of files that are dated 1970. */
const DEFAULT_DATE = new Date("2000-01-01T00:00:00Z");

export const run: Run = async (invocation) => {
  const { cwd, env, signal } = invocation;
  const command = defineCommand("dist", "Pack a stack's sources into a tarball that is the same every time.", [
    "tsbuild dist",
    "tsbuild dist navigation --out ~/releases",
  ])
    .argument("[stack]", "the stack; by default, the one around this folder")
    .option("--out <folder>", "where to write it; by default, the stack's build folder")
    .option("--json", "print the stack, version, file and MD5 as JSON")
    .parse(invocation.args, { from: "user" });
  const options = command.opts<{ out?: string; json?: true }>();

  const stack = chooseStack(invocation, command.args[0]);
  const { version, paths } = planDistribution(stack);
  const top = `${stack.name}-${version}`;
  const file = join(options.out === undefined ? join(stack.dir, "build") : resolve(cwd, options.out), `${top}.tar.gz`);
  const contents = { folder: stack.dir, paths, top, date: entryDate(env) };
  const md5 = await ledgerFor(file, env).guard([file], () => packArchive(file, contents, signal));
  if (options.json) printJson({ stack: stack.name, version, file, md5 });
  else process.stdout.write(`${file}\n`);
  return exitStatus.success;
};

function chooseStack({ cwd, env }: Invocation, name: string | undefined): Stack {
  if (name !== undefined) {
    const { stacks } = openWorkspace({ cwd, env });
    const hint = didYouMean(name, stacks.keys()) ?? '"tsbuild stack list" lists the stacks';
    return stacks.get(name) ?? fail(`there is no stack "${name}"`, { hint });
  }
  const hint = "name a stack, or run this below a folder that has a stack.xml";
  return stackAround(realPath(cwd), "source", env) ?? fail("this folder is in no stack", { hint });
}

function entryDate({ SOURCE_DATE_EPOCH: seconds }: NodeJS.ProcessEnv): Date {
  if (!seconds) return DEFAULT_DATE;
  if (/^\d{1,11}$/.test(seconds)) return new Date(Number(seconds) * 1000);
  return fail(`SOURCE_DATE_EPOCH is "${seconds}"`, { hint: "give a whole number of seconds since 1970" });
}
