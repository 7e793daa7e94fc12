import { InvalidArgumentError, Option, type Command } from "commander";
import { resolve } from "node:path";
import type { Selection } from "../make/plan.js";
import { defaultSettings, type BuildSettings } from "../make/build-settings.js";
import type { Mirror } from "../downloads/download.js";
import { shellCommand, shellWords } from "../system/shell.js";
import type { WorkspaceSettings } from "../workspace/workspace-settings.js";
import { repeatable, suggesting, wholeNumber, type Invocation } from "./command.js";

export interface SelectionOptions {
  readonly all?: boolean;
  readonly above?: boolean;
  readonly skip?: readonly string[];
}

/** What `make` and `test` have in common. */
export interface BuildOptions extends SelectionOptions {
  readonly deps?: boolean;
  readonly catkin?: boolean;
  readonly jobs?: number;
  readonly keepGoing?: boolean;
  readonly preClean?: boolean;
  readonly buildType?: string;
  readonly cmakeArgs?: readonly string[];
  readonly D?: readonly string[];
  readonly strict?: boolean;
  readonly std?: string;
  readonly cxxFlags?: readonly string[];
  readonly linkFlags?: readonly string[];
  readonly alias?: readonly (readonly [string, string])[];
  readonly ignore?: readonly string[];
  readonly offline?: boolean;
  readonly mirror?: readonly (readonly [string, string])[];
  readonly python?: string;
  readonly distribute?: "distcc" | "icecc";
  readonly remoteJobs?: number;
  readonly explain?: boolean;
  readonly verbose?: boolean;
  readonly json?: boolean;
}

const BUILD_TYPES = ["Debug", "Release", "RelWithDebInfo", "RelWithAsserts", "MinSizeRel", "Coverage", "None"];

export function addSelectionOptions(command: Command): Command {
  return command
    .argument("[packages...]", "by default, the package around this folder, or all below it")
    .option("-a, --all", "every package of the workspace")
    .option("--above", "also the packages that depend on these")
    .option("--skip <packages>", "leave these out (comma-separated, repeatable)", names);
}

/** The options that can change what a package depends on. */
export function addDependencyOptions(command: Command): Command {
  return command
    .option("--strict", "apply no remedies")
    .option("--alias <old=new>", "use another package for a dependency (repeatable)", pairs)
    .option("--ignore <packages>", "drop these dependencies (comma-separated, repeatable)", names);
}

/** The options that can change what a package declares. */
export function addConfigureOptions(command: Command): Command {
  return addDependencyOptions(command)
    .addOption(
      suggesting(new Option("--build-type <type>", "overrides ROS_BUILD_TYPE"), BUILD_TYPES).argParser(buildType),
    )
    .option("--cmake-args <args>", "arguments for CMake, such as -DNAME=VALUE (repeatable)", cmakeArguments)
    .addOption(new Option("-D <definition>").argParser(repeatable).hideHelp())
    .option("--std <standard>", "compile C++ as this standard, such as c++14", standard)
    .option("--cxx-flags <flags>", "extra flags for C++ compiles", words)
    .option("--link-flags <flags>", "extra flags for links", words);
}

export function addBuildOptions(command: Command): Command {
  return addConfigureOptions(addSelectionOptions(command))
    .option("--catkin", "also build the catkin and plain CMake packages that are neither named nor needed")
    .option("--no-deps", "do not build dependencies")
    .option("-j, --jobs <n>", "jobs at once, for the whole workspace (default: by cores and memory)", wholeNumber(1))
    .option("-k, --keep-going", "after a failure, build all that does not depend on it")
    .option("--pre-clean", "clean the selected packages first")
    .option("--offline", "take downloads only from the cache and local mirrors")
    .option("--mirror <from=to>", "fetch URLs that start with FROM from the URL or folder TO (repeatable)", pairs)
    .option("--python <program>", "the Python for tests and .cfg scripts")
    .addOption(new Option("--distribute <tool>", "send compiles to other machines").choices(["distcc", "icecc"]))
    .option("--remote-jobs <n>", "compiles at once with --distribute (default: what the hosts take)", wholeNumber(1))
    .option("--explain", "say why each package is built")
    .option("-v, --verbose", "show every command and its output")
    .option("--json", "print the result as JSON");
}

export function selectionFrom({ cwd }: Invocation, names: readonly string[], options: BuildOptions): Selection {
  const { all, above, skip, keepGoing } = options;
  return { cwd, names, all, above, skip, keepGoing, noDeps: options.deps === false };
}

export function settingsFrom({ cwd, env }: Invocation, options: BuildOptions): BuildSettings {
  const defaults = defaultSettings(env);
  const { keepGoing = false, preClean = false, strict = false, offline = false, verbose = false } = options;
  const mirrors = (options.mirror ?? []).map(([from, to]): Mirror => ({
    from,
    to: to.includes("://") ? to : resolve(cwd, to),
  }));
  return {
    ...defaults,
    keepGoing,
    preClean,
    strict,
    offline,
    verbose,
    mirrors,
    jobs: options.jobs ?? defaults.jobs,
    buildType: options.buildType,
    distribute: options.distribute,
    remoteJobs: options.remoteJobs,
    overrides: overridesFrom(options),
    cmakeArgs: [...(options.cmakeArgs ?? []), ...(options.D ?? []).map((definition) => `-D${definition}`)],
    python: options.python?.includes("/") ? resolve(cwd, options.python) : options.python,
  };
}

export function overridesFrom({
  std,
  cxxFlags,
  linkFlags,
  alias,
  ignore,
  catkin,
}: BuildOptions): Partial<WorkspaceSettings> {
  return { std, cxxFlags, linkFlags, ignore, catkin, aliases: alias && Object.fromEntries(alias) };
}

/** The options that change what a build does, as arguments again. */
export function repeatArguments(options: BuildOptions): string[] {
  const each = (flag: string, values: readonly (string | undefined)[] = []): string[] =>
    values.flatMap((value) => (value === undefined ? [] : `${flag}=${value}`));
  return [
    ...(options.strict ? ["--strict"] : []),
    ...(options.offline ? ["--offline"] : []),
    ...each("--build-type", [options.buildType]),
    ...each("--cmake-args", options.cmakeArgs),
    ...(options.D ?? []).map((definition) => `-D${definition}`),
    ...each("--std", [options.std]),
    ...each("--cxx-flags", [options.cxxFlags && shellCommand(options.cxxFlags)]),
    ...each("--link-flags", [options.linkFlags && shellCommand(options.linkFlags)]),
    ...each(
      "--alias",
      options.alias?.map((pair) => pair.join("=")),
    ),
    ...each("--ignore", options.ignore),
    ...each(
      "--mirror",
      options.mirror?.map((pair) => pair.join("=")),
    ),
    ...each("--python", [options.python]),
  ];
}

function names(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(/[,\s]+/).filter(Boolean)];
}

function words(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...shellWords(text)];
}

function pairs(text: string, earlier: readonly (readonly [string, string])[] = []): (readonly [string, string])[] {
  const [, from, to] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (from === undefined || to === undefined) throw new InvalidArgumentError("Give two values joined by =.");
  return [...earlier, [from, to]];
}

function standard(text: string): string {
  if (!/^(c\+\+|gnu\+\+)?\d[\da-z]$/.test(text)) throw new InvalidArgumentError("Name a standard, such as c++14.");
  return text.includes("+") ? text : `c++${text}`;
}

function buildType(text: string): string {
  const known = BUILD_TYPES.find((type) => type.toLowerCase() === text.toLowerCase());
  if (known === undefined) throw new InvalidArgumentError(`Choose from ${BUILD_TYPES.join(", ")}.`);
  return known;
}

/** Several arguments in one word are split, unless the word is one definition whose value has spaces. */
function cmakeArguments(text: string, earlier: readonly string[] = []): string[] {
  const isOneValue = /^-D[\w:]+=[^'"]*$/.test(text) && (/^-D\w*FLAGS/.test(text) || !/\s-[DUW]/.test(text));
  return isOneValue ? [...earlier, text] : words(text, earlier);
}
