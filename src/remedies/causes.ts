import { diagnostic, type Diagnostic } from "../system/diagnostic.js";
import { debianPackagesFor, installHint } from "../workspace/debian.js";
import { wrappedLibrary } from "../workspace/system-libraries.js";

interface Sign {
  readonly pattern: RegExp;
  readonly explain: (found: Readonly<Partial<Record<string, string>>>) => { message: string; hint: string };
}

const findIt = (file: string): string => `"apt-file search ${file}" names the Debian package that has it`;

function installLibrary(name: string): string {
  const debian = wrappedLibrary(name)?.debian ?? debianPackagesFor(name);
  return debian ? installHint(debian) : `install its development package: "apt-cache search ${name}" lists candidates`;
}

/** Failures that no remedy cures, and whose cause the tool's own words leave unclear. */
const causes: readonly Sign[] = [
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
    explain: ({ header = "" }) => ({
      message: `the header ${header} is neither in the workspace nor installed`,
      hint: `if a package provides it, depend on that in manifest.xml; if a library does, ${findIt(header)}`,
    }),
  },
  {
    pattern: /Cannot find source file:\s+(?<source>.+)/g,
    explain: ({ source }) => ({
      message: `the source file ${source} is missing`,
      hint: "restore the file, or take its target out of the CMakeLists",
    }),
  },
  {
    pattern: /cannot find -l(?<name>[\w.+-]+)/g,
    explain: ({ name }) => ({
      message: `the library ${name} is neither built nor installed`,
      hint: findIt(`lib${name}.so`),
    }),
  },
  {
    pattern:
      /Could NOT find (?<name>[\w-]+)|configuration file provided by\s+"(?<config>[^"]+)"|(?:No package|Package) '(?<module>[^']+)'(?: found|, required by 'virtual:world')/g,
    explain: ({ name, config, module }) => ({
      message: `the system library ${name ?? config ?? module} is not installed`,
      hint: installLibrary((name ?? config ?? module ?? "").toLowerCase()),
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
    pattern: /File "(?<file>[^"]+)", line (?<line>\d+)\n(?:.*\n){1,3}SyntaxError: Missing parentheses/g,
    explain: () => ({ message: "this script is written for Python 2", hint: "convert it with 2to3" }),
  },
];

/** Warnings after which a program that built is likely to crash. */
const omens: readonly Sign[] = [
  {
    pattern: /warning: (?<wanted>\S+), needed by (?<user>.+), may conflict with (?<other>\S+)/g,
    explain: ({ wanted, user, other }) => ({
      message: `${user} needs ${wanted}, but ${other} is linked too, and two versions in one program often crash`,
      hint: "build everything against one version of that library",
    }),
  },
  {
    pattern:
      /^(?<file>[^:\n]+):(?<line>\d+):\d+: warning: (?:no return statement in function returning non-void|control reaches end of non-void function|non-void function does not return a value)/gm,
    explain: () => ({
      message: "a function can end without its return value, and today's optimisers turn that into a crash",
      hint: "add the return statement, or build with --build-type Debug",
    }),
  },
];

function recognise(signs: readonly Sign[], severity: Diagnostic["severity"], output: string): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  for (const { pattern, explain } of signs) {
    for (const { groups = {} } of output.matchAll(pattern)) {
      const { message, hint } = explain(groups);
      const place = { file: groups.file, line: Number(groups.line) || undefined };
      found.set([place.file, place.line, message].join(), diagnostic(severity, message, { ...place, hint }));
    }
  }
  return [...found.values()];
}

export function causesOf(output: string): Diagnostic[] {
  return recognise(causes, "error", output);
}

export function omensIn(output: string): Diagnostic[] {
  return recognise(omens, "warning", output);
}
