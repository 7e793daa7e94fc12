import { Command, Option } from "commander";
import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { selectPackages } from "../../make/plan.js";
import { carriedFolders } from "../../make/carried/carried-list.js";
import { unbuiltProjects } from "../../generate/migrate/rules/inner-projects.js";
import { Ledger, writtenFiles } from "../../make/outputs/ledger.js";
import { applyChanges } from "../../make/outputs/apply-changes.js";
import { copiedChanges, plannedChanges, type Change } from "../../generate/changes.js";
import { planCopy } from "../../generate/package-copy.js";
import { planPackage, planSpec } from "../../generate/generate.js";
import { formats, type Format } from "../../generate/input.js";
import { listPackageFiles } from "../../generate/package-files.js";
import { Terminal } from "../../report/terminal.js";
import { diagnostic, DiagnosticError, diagnosticsOf, displayPath, type Diagnostic } from "../../system/diagnostic.js";
import { realPath } from "../../system/paths.js";
import { decodeText, plural } from "../../system/text.js";
import { readableManifest, type Package } from "../../workspace/package.js";
import type { Workspace } from "../../workspace/workspace.js";
import { addConfigureOptions, type BuildOptions } from "../build-options.js";
import { openForBuild } from "../building.js";
import { defineCommand, exitStatus, type Invocation, type Run } from "../command.js";

interface GenerateOptions extends BuildOptions {
  readonly format: Format;
  readonly spec?: boolean;
  readonly out?: string;
  readonly force?: boolean;
  readonly diff?: boolean;
  readonly check?: boolean;
}

/** The options of `make` that stand for a workspace's settings. */
const SETTING_OPTIONS = ["std", "cxx-flags", "link-flags", "alias", "ignore"];

function parse({ args }: Invocation): { names: string[]; options: GenerateOptions } {
  const command = defineCommand("generate", "Write build files from a package's folders, tsbuild.json or CMakeLists.", [
    "tsbuild generate                                      a CMakeLists for a package that has none",
    "tsbuild generate --format cmake --diff                show the move to plain CMake",
    "tsbuild generate --all --format catkin --out ~/catkin_ws/src",
    "tsbuild generate --check                              fail if the files are stale",
  ])
    .argument("[packages...]", "by default, the package around this folder, or all below it")
    .option("-a, --all", "every package of the workspace")
    .addOption(new Option("--format <format>", "the build system to write for").choices(formats).default("rosbuild"))
    .addOption(new Option("--spec", "write a tsbuild.json, inferred from the folders").conflicts("format"))
    .option("--out <dir>", "write a complete copy there; of several packages, each in a folder of its name")
    .option("--force", "replace files that differ, keeping each as FILE.orig")
    .option("--diff", "write nothing, and show what would change")
    .option("--check", "write nothing, and exit with 1 if something would change");
  const shared = addConfigureOptions(new Command()).options.filter((each) => SETTING_OPTIONS.includes(each.name()));
  for (const option of shared) command.addOption(option);
  command.parse(args, { from: "user" });
  return { names: command.args, options: command.opts<GenerateOptions>() };
}

export const run: Run = async (invocation) => {
  const { cwd, env, signal } = invocation;
  const { names, options } = parse(invocation);
  const workspace = openForBuild(invocation, { ...options, beforeMigration: true });
  const terminal = new Terminal(process.stderr, env);
  const { selected } = selectPackages(workspace, { cwd, names, all: options.all });
  const isSingle = !options.all && (names.length === 1 || (names.length === 0 && workspace.around(cwd) !== undefined));
  const out = options.out === undefined ? undefined : realPath(resolve(cwd, options.out));

  let status: number = exitStatus.success;
  for (const pkg of selected) {
    await nextTurn();
    if (signal.aborted) break;
    if (!isSingle && readableManifest(pkg)?.format === "catkin") {
      terminal.printDiagnostic(diagnostic("note", `${pkg.name} is left alone: it is not a rosbuild package`));
      continue;
    }
    try {
      const wanted = out === undefined ? pkg.dir : isSingle ? out : join(out, pkg.name);
      const destination = realPath(wanted) === realPath(pkg.dir) ? pkg.dir : wanted;
      const { changes, diagnostics } = await findChanges(workspace, pkg, { destination, out }, options);
      for (const each of diagnostics) terminal.printDiagnostic(each);
      status = Math.max(status, await settle(pkg, changes, options));
    } catch (error) {
      for (const each of diagnosticsOf(error)) terminal.printDiagnostic(each);
      status = exitStatus.usage;
    }
  }
  return status;
};

async function findChanges(
  workspace: Workspace,
  pkg: Package,
  { destination, out }: { readonly destination: string; readonly out?: string },
  { spec, format, check }: GenerateOptions,
): Promise<{ changes: Change[]; diagnostics: Diagnostic[] }> {
  const carried = carriedFolders(pkg.dir);
  const built = new Set([pkg, ...carried.map((dir) => ({ dir }))].flatMap((each) => writtenFiles(each)));
  const exclusions = { built, out: destination === pkg.dir ? undefined : out };
  const files = listPackageFiles(pkg, exclusions);
  const plan = spec ? await planSpec(pkg, files) : await planPackage(workspace, pkg, files, format);
  const copy =
    destination === pkg.dir
      ? undefined
      : planCopy(pkg.dir, plan, { out, built: withoutDownloads(exclusions.built, pkg) });
  const changes = [
    ...(copy === undefined ? [] : copiedChanges(copy.entries, destination)),
    ...plannedChanges(plan, pkg.dir, destination),
  ];
  const diagnostics = [...plan.diagnostics, ...(copy?.diagnostics ?? [])];
  if (format !== "rosbuild" && plan.listfiles)
    diagnostics.push(...unbuiltProjects(pkg, carried, plan.listfiles, files));
  if (copy !== undefined) {
    if (format === "rosbuild" && basename(destination) !== pkg.name) {
      const message = `rosbuild names a package after its folder, so the copy is called ${basename(destination)}`;
      diagnostics.push(diagnostic("warning", message, { hint: `end the path with /${pkg.name}` }));
    }
  } else if (plan.obsolete.length > 0) {
    const hint = "until then, ROS's Python tools take it for a rosbuild package";
    diagnostics.push(diagnostic("note", `once ${pkg.name} builds, remove ${plan.obsolete.join(" and ")}`, { hint }));
  }
  return { changes, diagnostics: diagnostics.filter(({ severity }) => !check || severity !== "note") };
}

/** A download stays with the package, since its server may be gone by the next build. */
function withoutDownloads(built: ReadonlySet<string>, { dir }: Package): Set<string> {
  const downloads = new Set(Ledger.ofStep({ dir }, "downloads", () => undefined).paths());
  return new Set([...built].filter((file) => !downloads.has(file)));
}

/** Shows the changes, or makes them, and gives the exit status. */
async function settle(
  pkg: Package,
  changes: readonly Change[],
  { diff, check, force }: GenerateOptions,
): Promise<number> {
  const say = (line: string): void => void process.stdout.write(`${line}\n`);
  if (changes.length === 0) {
    if (!diff) say(`${pkg.name} is up to date`);
    return exitStatus.success;
  }
  if (diff || check) {
    for (const change of changes) {
      say(diff ? await patchFor(change) : `${displayPath(change.file)} is ${change.replaces ? "stale" : "missing"}`);
    }
    return check ? exitStatus.failure : exitStatus.success;
  }
  const conflicts = changes.filter(({ replaces }) => replaces && !force);
  if (conflicts.length > 0) {
    const hint = "--diff shows the change, and --force makes it and keeps the original";
    const message = `this file would be overwritten, so nothing is written for ${pkg.name}`;
    throw new DiagnosticError(conflicts.map(({ file }) => diagnostic("error", message, { file, hint })));
  }
  for (const { change, backup } of applyChanges(changes)) {
    const kept = backup === undefined ? "" : `, and kept the original as ${basename(backup)}`;
    if (change.kind === "write" || backup !== undefined) say(`wrote ${displayPath(change.file)}${kept}`);
  }
  const copies = changes.filter(({ kind }) => kind === "copy" || kind === "link").length;
  if (copies > 0) say(`copied ${plural(copies, "file")} of ${pkg.name}`);
  return exitStatus.success;
}

async function patchFor(change: Change): Promise<string> {
  const path = displayPath(change.file);
  if (change.kind === "copy") return `Copy ${displayPath(change.source)} to ${path}`;
  if (change.kind === "link") return `Link ${path} to ${change.target}`;
  if (change.kind === "folder") return `Make the folder ${path}`;
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  const [name, before] = existsSync(change.file) ? [path, decodeText(readFileSync(change.file))] : ["/dev/null", ""];
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(name, path, before, decodeText(change.bytes), undefined, undefined, options).replace(
    /\n$/,
    "",
  );
}
