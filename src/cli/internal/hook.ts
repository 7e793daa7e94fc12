import { existsSync, readdirSync, utimesSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { writeContext } from "../../cmake/context-file.js";
import { readRecords } from "../../cmake/records.js";
import type { FetchOptions } from "../../downloads/download.js";
import { fetchFile } from "../../downloads/download.js";
import { defaultSettings, parentBuild, type BuildSettings } from "../../make/build-settings.js";
import { cleanFolder } from "../../make/clean.js";
import { StepFailure } from "../../make/failure.js";
import { contentSum } from "../../make/outputs/backups.js";
import { Ledger, type Notify } from "../../make/outputs/ledger.js";
import { relayNote } from "../../make/outputs/relayed-notes.js";
import { handOver } from "../../make/package/makefile.js";
import { cmakeRecipe } from "../../make/recipe.js";
import { Session } from "../../make/session.js";
import { generateCode } from "../../make/steps/generate-step.js";
import { contextGroups, macroContext } from "../../make/steps/macro-context.js";
import { Task } from "../../make/task.js";
import { rememberedRemedies } from "../../remedies/remedy.js";
import { succeeded } from "../../report/build-summary.js";
import { fail, formatDiagnostic } from "../../system/diagnostic.js";
import { unpackArchive } from "../../tarballs/unpack-archive.js";
import { packageFolderAround } from "../../workspace/crawl/roots.js";
import { openWorkspace } from "../../workspace/open-workspace.js";
import type { Package } from "../../workspace/package.js";
import { stackVersion } from "../../workspace/stack-release.js";
import { stackOf } from "../../workspace/stacks.js";
import type { Workspace } from "../../workspace/workspace.js";
import { buildAndShow } from "../building.js";
import { exitStatus, type Invocation, type Run } from "../command.js";

/** What the files in cmake/ call back for. Each runs in a package's folder. */
const hooks: Readonly<Record<string, Run>> = {
  /** `context TREE`: what the macros need when someone runs cmake by hand. */
  async context(invocation) {
    const { session, pkg } = open(invocation);
    const context = await macroContext(session, pkg, await contextGroups(session, pkg, rememberedRemedies(pkg)));
    writeContext(invocation.args[0] ?? "", context, session.workspace);
    return exitStatus.success;
  },

  /** `generate TREE`: message generation, as a target of that tree. */
  async generate(invocation) {
    const { session, pkg } = open(invocation);
    try {
      await Task.perform(session, pkg, (task) => generateCode(task, readRecords(invocation.args[0] ?? "", pkg).model));
      return exitStatus.success;
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
      process.stderr.write(error.output);
      return exitStatus.failure;
    } finally {
      await session.close();
    }
  },

  /** `cmake-mk GOAL [CMAKE-ARG…]`: a goal of cmake.mk. */
  async "cmake-mk"(invocation) {
    const [goal, ...args] = invocation.args;
    const { session, pkg } = open(invocation);
    if (goal === "clean") {
      cleanFolder(pkg, invocation.env, notifier(invocation.env));
      return exitStatus.success;
    }
    const recipe =
      cmakeRecipe(new Set(readdirSync(pkg.dir)), args) ??
      fail(`${pkg.name} has no CMakeLists.txt`, { hint: '"tsbuild generate" writes one' });
    handOver(pkg.dir, recipe);
    const { workspace } = session;
    const settings = {
      ...session.settings,
      goal: goal === "tests" ? "tests" : "all",
      target: undefined,
      preClean: false,
    } as const;
    const plan = [{ pkg, recipe, requested: true, after: [] }];
    return succeeded(await buildAndShow(invocation, { workspace, plan, settings }, settings))
      ? exitStatus.success
      : exitStatus.failure;
  },

  /** `download URL FILE [MD5]` */
  async download({ args: [url = "", file = "", md5], cwd, env, signal }) {
    const { offline, mirrors } = inheritedSettings(env);
    const onProgress = (text: string): void => void process.stderr.write(`${text}\n`);
    // What a Makefile downloads is for its own `clean` to remove.
    const guard: FetchOptions["guard"] = (files, work) => {
      const owner = packageFolderAround(dirname(resolve(cwd, file))) ?? cwd;
      return Ledger.ofSideEffects({ dir: owner }, env, notifier(env)).guard(files, work);
    };
    await fetchFile({ url, file: resolve(cwd, file), md5 }, { offline, mirrors, env, signal, onProgress, guard });
    return exitStatus.success;
  },

  /** `unpack ARCHIVE RESULT` */
  async unpack({ args: [archive = "", result = ""], cwd, env, signal }) {
    const ledger = Ledger.ofStep({ dir: cwd }, `archive-${contentSum(archive.slice(cwd.length))}`, notifier(env));
    const files = await unpackArchive(archive, dirname(archive), signal, (each, work) => ledger.guard(each, work));
    ledger.removeExcept(new Set(files));
    if (!existsSync(result)) {
      fail(`unpacking this did not produce ${result}`, {
        file: archive,
        hint: "give rosbuild_untar_file() a name that the archive holds",
      });
    }
    // The archive's own times are old, and the result must be newer than the archive.
    utimesSync(result, new Date(), new Date());
    return exitStatus.success;
  },

  /** `rosversion [-s] NAME | -d` */
  rosversion({ args, cwd, env }) {
    const name = args.find((arg) => !arg.startsWith("-"));
    const version = name === undefined ? (env.ROS_DISTRO ?? "<unknown>") : versionOf(openWorkspace({ cwd, env }), name);
    process.stdout.write(args.some((arg) => arg === "-s" || arg === "--skip-newline") ? version : `${version}\n`);
    return exitStatus.success;
  },
};

export const run: Run = ({ args: [name = "", ...args], ...rest }) => {
  const hook = hooks[name] ?? fail(`there is no hook "${name}"`, { hint: "configure again with this tsbuild" });
  return hook({ args, ...rest });
};

function notifier(env: NodeJS.ProcessEnv): Notify {
  const parent = parentBuild(env);
  return (note) => (parent ? relayNote(parent, note) : void process.stderr.write(`${formatDiagnostic(note)}\n`));
}

function inheritedSettings(env: NodeJS.ProcessEnv): BuildSettings {
  return parentBuild(env)?.settings ?? defaultSettings(env);
}

function open({ cwd, env, signal }: Invocation): { session: Session; pkg: Package } {
  const settings = inheritedSettings(env);
  const workspace = openWorkspace({ cwd, env, overrides: settings.overrides, signal, strict: settings.strict });
  const pkg =
    workspace.around(cwd) ?? fail(`${cwd} is in no package`, { hint: "a package's folder has a manifest.xml" });
  return { session: new Session(workspace, settings, { signal, report: () => undefined }), pkg };
}

function versionOf(workspace: Workspace, name: string): string {
  const stack = workspace.stacks.get(name);
  if (stack !== undefined) return stackVersion(stack) ?? "<unversioned>";
  const pkg = workspace.require(name);
  const container = stackOf(workspace, pkg);
  return pkg.manifest.version ?? (container && stackVersion(container)) ?? "<unversioned>";
}
