import { resolve } from "node:path";
import type { Diagnostic } from "../system/diagnostic.js";
import { explainMissingFile, explainMissingHeader } from "./missing.js";
import { briefly, recognise, type FailedPackage, type MessageRule } from "./patterns.js";
import { python2Failures } from "./python2-signs.js";
import { explainRejectedVersion, rejectedVersions } from "./rejected-versions.js";
import { explainUnfoundPackage } from "./unfound-package.js";
import { hintForWanted } from "./wanted.js";

/** Failures that no remedy answers, and whose cause the tool's own words leave unclear. */
const causes: readonly MessageRule<FailedPackage | undefined>[] = [
  {
    pattern:
      /Killed signal terminated program|terminated with signal 9|out of memory allocating|virtual memory exhausted|unable to execute command: Killed/g,
    explain: () => ({
      message: "the compiler or linker was killed, most likely for lack of memory",
      hint: "run fewer jobs at once with -j, or add memory or swap",
    }),
  },
  {
    pattern: /No space left on device|Disk quota exceeded/g,
    explain: () => ({ message: "the disk is full", hint: "free some space and run the command again" }),
  },
  {
    pattern:
      /^(?<file>[^:\n]+):(?<line>\d+):\d+: fatal error: '?(?<header>[^:'\n]+)(?:: No such file or directory|' file not found)/gm,
    explain: ({ header = "" }, failed) => explainMissingHeader(header, failed),
  },
  {
    pattern: /(?:^CMake Error at (?<file>.+):(?<line>\d+) .*\n\s*)?Cannot find source file:\s+(?<source>.+)/gm,
    explain: ({ source }) => ({
      message: `the source file ${source} is missing`,
      hint: "restore the file, or take its target out of the CMakeLists",
    }),
  },
  {
    pattern:
      /ninja: error: '(?<file1>[^']+)', needed by .* no known rule|No rule to make target '(?<file2>[^']+)', needed by/g,
    explain: ({ file1, file2 = "" }, failed) => explainMissingFile(file1 ?? file2, failed),
  },
  {
    pattern:
      /(?:^(?<file>\/[^:\n]+):(?<line>\d+): (?:error: )?)?undefined (?:reference to [`']|symbol: )(?<symbol>.+?)'?$/gm,
    explain: ({ symbol }) => ({
      message: `${symbol} is declared, but nothing that is linked defines it`,
      hint: "add its source file to the target, or name its library with --link-flags",
    }),
  },
  {
    pattern:
      /configuration file for package "(?<name>[^"]+)" that[^"]+"(?<wanted>[^"]+)"[^]*?, version: (?<found>\S+)/g,
    explain: ({ name = "", wanted = "", found = "" }) => explainRejectedVersion({ name, wanted, found }),
  },
  {
    pattern: /include could not find (?:requested|load) file:\s+(?<path>\/cmake\/.+)/g,
    explain: ({ path }) => ({
      message: `${path} lacks the folder of its package, which was not found`,
      hint: "put the package that rosbuild_find_ros_package() names on ROS_PACKAGE_PATH",
    }),
  },
  {
    pattern: /Unknown CMake command "(?<command>\w+)"/g,
    explain: ({ command }) => ({
      message: `neither CMake, rosbuild nor an included file defines ${command}()`,
      hint: "check its spelling, and that the package or module that defines it is found and included first",
    }),
  },
  {
    pattern: /Found unsuitable Qt version "[^"]*" from/g,
    explain: () => ({
      message: "the package needs Qt 4, which is not installed",
      hint: hintForWanted({ kind: "package", name: "Qt4" }),
    }),
  },
  {
    pattern: /(?:cannot find|unable to find library) -l(?<name>[\w.+-]+)/g,
    explain: ({ name = "" }, failed) => ({
      message: `the library ${name} is neither built nor installed`,
      hint: hintForWanted({ kind: "library", name }, failed?.workspace.env),
    }),
  },
  {
    pattern:
      /Could NOT find (?<name>[\w-]+)(?![\w-]|: Found\s+unsuitable)|configuration file provided by\s+"(?<config>[^"]+)"|(?:No package|Package) '(?<module>[^']+)'(?: found|, required by 'virtual:world')/g,
    explain: ({ config, module, name = config ?? module ?? "" }, failed) =>
      (failed && explainUnfoundPackage(name, failed)) ?? {
        message: `the system library ${name} is not installed`,
        hint: hintForWanted({ kind: module ? "module" : "package", name }, failed?.workspace.env),
      },
  },
  {
    pattern:
      /Package '(?<name>[^']+)' has version '(?<found>[^']+)', required version is '(?<wanted>[^']+)'|Requested '(?<request>[^']+)' but version of .* is (?<present>\S+)/g,
    explain: ({ name, wanted, request = `${name} ${wanted}`, present, found = present }) => ({
      message: `the package asks pkg-config for ${request}, and the installed version is ${found}`,
      hint: "install that version and put its .pc file on PKG_CONFIG_PATH, or change the version in pkg_check_modules",
    }),
  },
  {
    pattern: /Policy (?<policy>CMP\d+) may not be set to OLD/g,
    explain: ({ policy }) => ({
      message: `the package sets ${policy} to OLD, which CMake 4 refuses`,
      hint: "set TSBUILD_CMAKE to the path of a CMake 3",
    }),
  },
  {
    pattern:
      /Syntax error in cmake code|Invalid character escape|The (?:add_custom_command SOURCE|SOURCE signatures? of add_custom_command)/g,
    explain: () => ({
      message: "this may be CMake code that only older versions let pass",
      hint: "correct it or, on CMake 4, set TSBUILD_CMAKE to the path of a CMake 3",
    }),
  },
];

export function causesOf(output: string, failed?: FailedPackage): Diagnostic[] {
  const found = briefly(
    [
      ...recognise(causes, "error", output, failed),
      ...(failed ? rejectedVersions(failed.pkg, output) : []),
      ...python2Failures(output),
    ],
    ({ message }) => message,
  );
  // CMake gives a listfile's path from the package's folder.
  return found.map((each) => (each.file && failed ? { ...each, file: resolve(failed.pkg.dir, each.file) } : each));
}
