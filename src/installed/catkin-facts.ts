// What catkin learns about the machine by running programs, read here from files.
import { realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { findProgram, isFile } from "../system/files.js";
import { readText } from "../system/text.js";
import { findSystemLibrary } from "./system-folders.js";

const OS_RELEASE = "/etc/os-release";

/** Such as 3.11.2. It lacks the last number where Python's headers are not installed, and is empty for a wrapper. */
export function pythonVersion(python: string): string {
  if (!isFile(python)) return "";
  const real = realpathSync(python);
  const short = /^python(\d+\.\d+)/.exec(basename(real))?.[1] ?? "";
  const header = join(dirname(dirname(real)), "include", `python${short}`, "patchlevel.h");
  return (isFile(header) && /PY_VERSION\s+"([\d.]+)/.exec(readText(header))?.[1]) || short;
}

/** Since glibc 2.34, threads need no library. */
export function threadsLibrary(env: NodeJS.ProcessEnv): string {
  return findSystemLibrary("pthread", env)?.endsWith(".so") ? "-lpthread" : "";
}

/** CMake variables, each as NAME=value. */
export function systemVariables(env: NodeJS.ProcessEnv): string[] {
  const doxygen = findProgram("doxygen", env);
  return Object.entries({
    RT_LIBRARY: findSystemLibrary("rt", env) ?? "rt",
    DOXYGEN_EXECUTABLE: doxygen ?? "DOXYGEN_EXECUTABLE-NOTFOUND",
    ...(doxygen && { DOXYGEN_FOUND: "TRUE" }),
    ...(isFile(OS_RELEASE) && distribution(readText(OS_RELEASE))),
  }).map(([name, value]) => `${name}=${value}`);
}

function distribution(release: string): Record<string, string> {
  const field = (name: string): string => new RegExp(`^${name}=["']?([^"'\n]*)`, "m").exec(release)?.[1] ?? "";
  const [id, codename] = [field("ID") || "linux", field("VERSION_CODENAME")];
  return {
    LSB_FOUND: "TRUE",
    LSB_DISTRIB_ID: id.replace(/^./, (first) => first.toUpperCase()),
    LSB_DESCRIPTION: field("PRETTY_NAME"),
    LSB_RELEASE: field("VERSION_ID"),
    LSB_CODENAME: codename,
    [id.toUpperCase()]: "TRUE",
    [`${id}_${codename}`.toUpperCase()]: "TRUE",
  };
}
