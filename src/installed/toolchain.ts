import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { DiagnosticError, diagnostic, fail, type Diagnostic } from "../system/diagnostic.js";
import { findProgram, findPrograms, statOf } from "../system/files.js";
import { realPath } from "../system/paths.js";
import { shellWords } from "../system/shell.js";
import { installHint } from "./debian.js";
import { findNinja, type Ninja } from "./ninja.js";

export type Generator = "Ninja" | "Unix Makefiles";

export interface Toolchain {
  readonly cmake: string;
  readonly cc: string;
  readonly cxx: string;
  /** Absent where none runs. Make then builds every package. */
  readonly ninja: Ninja | undefined;
  /** Changes when a build tree made with this toolchain can no longer be trusted. */
  readonly identity: string;
}

/** What CMake or the compilers read from the environment behind a build's back. */
const VARIABLES = [
  ...["CC", "CXX", "CFLAGS", "CXXFLAGS", "CPPFLAGS", "LDFLAGS"],
  ...["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH", "CMAKE_TOOLCHAIN_FILE"],
];

/** Finds the tools, and names all that are missing. */
export function findToolchain(env: NodeJS.ProcessEnv): Toolchain {
  const missing: Diagnostic[] = [];
  const need = (what: string, variable: string, names: readonly string[], debian: string): string => {
    const chosen = variable === "TSBUILD_CMAKE" ? env[variable] : shellWords(env[variable] ?? "")[0];
    const found = (chosen ? [chosen] : names).map((name) => findProgram(name, env)).find(Boolean);
    if (found !== undefined) return found;
    const hint = installHint(debian, `set ${variable} to its path`);
    const sought = chosen ? `"${chosen}", which ${variable} names,` : `(${names.join(", ")})`;
    missing.push(diagnostic("error", `${what} ${sought} was not found`, { hint }));
    return "";
  };
  const cmake = need("CMake", "TSBUILD_CMAKE", ["cmake"], "cmake");
  const cc = need("the C compiler", "CC", ["cc", "gcc", "clang"], "gcc");
  const cxx = need("the C++ compiler", "CXX", ["c++", "g++", "clang++"], "g++");
  if (missing.length > 0) throw new DiagnosticError(missing);

  const ninja = findNinja(env);
  // The first compiler on PATH may be ccache, which runs the next of that name.
  const behind = [cc, cxx].flatMap((compiler) =>
    realPath(compiler).endsWith("/ccache") ? findPrograms(basename(compiler), env) : [],
  );
  const programs = [cmake, cc, cxx, ...behind].map((program) => [
    program,
    statOf(program)?.size,
    statOf(program)?.mtimeMs,
  ]);
  return { cmake, cc, cxx, ninja, identity: JSON.stringify([programs, ninja, VARIABLES.map((name) => env[name])]) };
}

/** Whether a compiler is a script, and so may run anything. */
export function isScript(program: string): boolean {
  return (statOf(program)?.size ?? Infinity) < 2 ** 16 && readFileSync(program, "latin1").startsWith("#!");
}

export function findMake(env: NodeJS.ProcessEnv): string {
  return findProgram("make", env) ?? fail("Make was not found", { hint: installHint("make") });
}
