import { recipeFor } from "../make/recipe.js";
import { findGtest } from "../installed/gtest.js";
import { findToolchain } from "../installed/toolchain.js";
import { type Diagnostic, diagnostic, diagnosticsOf } from "../system/diagnostic.js";
import { findProgram } from "../system/files.js";
import { extendPath } from "../system/paths.js";
import { captureProcess, describeExit, isSuccess } from "../system/process/process.js";
import { installHint } from "../installed/debian.js";
import { directDependencies } from "../workspace/dependency-graph.js";
import { exportedModules } from "../workspace/flags/exports.js";
import { choosePython, pythonPath } from "../workspace/programs/python.js";
import type { Workspace } from "../workspace/workspace.js";
import type { BuildFiles } from "./build-files.js";

const OLDEST_CMAKE = "3.16";

/** Programs that only some packages need. */
const OCCASIONAL: readonly {
  program: string;
  debian: string;
  isNeeded: (files: BuildFiles, workspace: Workspace) => boolean;
}[] = [
  {
    program: "make",
    debian: "make",
    isNeeded: ({ pkg }, workspace) => recipeFor(workspace, pkg, false).kind === "make",
  },
  {
    program: "pkg-config",
    debian: "pkg-config",
    isNeeded: (files) => exportedModules(files.pkg).length > 0 || calls(files, /^pkg_(check_modules|search_module)$/),
  },
  { program: "swig", debian: "swig", isNeeded: (files) => calls(files, /^swig_add_|^rosbuild_add_swigpy_library$/) },
  { program: "sbcl", debian: "sbcl", isNeeded: (files) => calls(files, /^rosbuild_add_lisp_executable$/) },
];

/** The tools that these packages need, and that are missing or do not work. */
export async function missingTools(workspace: Workspace, packages: readonly BuildFiles[]): Promise<Diagnostic[]> {
  const occasional = OCCASIONAL.flatMap(({ program, debian, isNeeded }) => {
    const user =
      findProgram(program, workspace.env) === undefined
        ? packages.find((files) => isNeeded(files, workspace))
        : undefined;
    if (user === undefined) return [];
    return diagnostic("error", `${user.pkg.name} needs ${program}, which was not found`, { hint: installHint(debian) });
  });
  const [ofToolchain, ofPython] = await Promise.all([
    toolchainProblems(workspace, packages),
    pythonProblems(workspace, packages),
  ]);
  return [...ofToolchain, ...occasional, ...ofPython];
}

async function withoutNinja({ env, signal }: Workspace): Promise<Diagnostic> {
  const make = findProgram("make", env);
  const hint = installHint("ninja-build", "set TSBUILD_NINJA to the path of a Ninja 1.10 or later");
  if (make === undefined)
    return diagnostic("error", "no Ninja starts, and Make was not found", { hint: installHint("make") });
  const { exit } = await captureProcess({ argv: [make, "--version"], env, signal });
  if (!isSuccess(exit))
    return diagnostic("error", `no Ninja starts, and "${make} --version" ${describeExit(exit)}`, { hint });
  return diagnostic("note", "no Ninja starts, so Make builds every package, and is run on every build", {
    hint: hint.text,
  });
}

async function toolchainProblems(
  workspace: Workspace,
  packages: readonly BuildFiles[],
): Promise<readonly Diagnostic[]> {
  const { env, signal } = workspace;
  let toolchain;
  try {
    toolchain = findToolchain(env);
  } catch (error) {
    return diagnosticsOf(error);
  }
  const problems: Diagnostic[] = [];
  for (const [program, debian] of [
    [toolchain.cmake, "cmake"],
    [toolchain.cxx, "g++"],
  ] as const) {
    const { exit, stdout } = await captureProcess({ argv: [program, "--version"], env, signal });
    const version = /^cmake\d* version ([\d.]+)/.exec(stdout)?.[1];
    const hint = installHint(debian);
    if (!isSuccess(exit)) problems.push(diagnostic("error", `"${program} --version" ${describeExit(exit)}`, { hint }));
    if (version !== undefined && version.localeCompare(OLDEST_CMAKE, "en", { numeric: true }) < 0) {
      const message = `CMake is version ${version}, and tsbuild needs ${OLDEST_CMAKE} or later`;
      problems.push(diagnostic("error", message, { hint: "set TSBUILD_CMAKE to the path of a newer one" }));
    }
  }
  if (toolchain.ninja === undefined) problems.push(await withoutNinja(workspace));
  const tested = packages.find((files) => calls(files, /^rosbuild_add_gtest/));
  if (tested !== undefined && findGtest(toolchain, env) === undefined) {
    const message = `the tests of ${tested.pkg.name} need gtest, which is not installed`;
    problems.push(diagnostic("warning", message, { hint: installHint("libgtest-dev") }));
  }
  return problems;
}

async function pythonProblems(workspace: Workspace, packages: readonly BuildFiles[]): Promise<Diagnostic[]> {
  const { env, signal } = workspace;
  const usesRospy = ({ pkg }: BuildFiles): boolean =>
    directDependencies(workspace, pkg).some(({ name, origin }) => name === "rospy" && origin === "installed");
  const user = packages.find(usesRospy) ?? packages.find((files) => calls(files, /^(rosbuild_add_pyunit|gencfg)$/));
  if (user === undefined) return [];

  const python = await choosePython(workspace, user.pkg);
  if (python === undefined) {
    return [
      diagnostic("warning", `${user.pkg.name} needs Python, which was not found`, { hint: installHint("python3") }),
    ];
  }
  if (!usesRospy(user)) return [];
  const PYTHONPATH = extendPath(pythonPath(workspace, []), env.PYTHONPATH);
  const importsRospy = async (program: string): Promise<boolean> =>
    isSuccess(
      (await captureProcess({ argv: [program, "-c", "import rospy"], cwd: "/", env: { ...env, PYTHONPATH }, signal }))
        .exit,
    );
  if (!(await importsRospy(python))) {
    const hint = "put the Python that ROS was installed for on PATH";
    return [diagnostic("warning", `${user.pkg.name} needs rospy, which no Python on PATH can import`, { hint })];
  }
  const first = findProgram("python3", env) ?? python;
  if (first === python || (await importsRospy(first))) return [];
  const hint = `tsbuild uses ${python}; a script that you start yourself needs that one too`;
  return [diagnostic("note", `${first}, the first python3 on PATH, cannot import rospy`, { hint })];
}

function calls(files: BuildFiles, command: RegExp): boolean {
  return files.calls.some(({ name }) => command.test(name));
}
