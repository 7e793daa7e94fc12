import { join } from "node:path";
import { isFile } from "../system/files.js";
import type { Rule } from "./failure-rule.js";
import type { Measure } from "./remedy.js";

/** What a package does that needs each policy's old behaviour. */
const needs = {
  CMP0005: "a definition is written for a shell to read",
  CMP0010: "a variable reference is malformed",
  CMP0013: "a subdirectory is added twice",
  CMP0014: "a subdirectory has no CMakeLists.txt",
  CMP0015: "a link folder is relative to the build tree",
  CMP0026: "get_property() reads a target's LOCATION",
};

const old = (policy: keyof typeof needs): Measure => ({ kind: "policy", policy, problem: needs[policy] });

/** How compilers name the place of a definition that a flag made. */
export const COMMAND_LINE = /^<command[- ]line>/m;

/**
 * Packages from before rosbuild loaded catkin, which turns CMake's early policies to NEW. CMP0012 has no rule: its old
 * behaviour takes other branches, and so would hide a plain bug by building another program.
 */
export const policyRules: readonly Rule[] = [
  { patterns: [/Syntax error in cmake code/g], remedies: () => [old("CMP0010")] },
  { patterns: [/is already used to build a source directory/g], remedies: () => [old("CMP0013")] },
  { patterns: [/does not contain a CMakeLists.txt file/g], remedies: () => [old("CMP0014")] },
  { patterns: [/The LOCATION property may not be read/g], remedies: () => [old("CMP0026")] },
  {
    patterns: [/(?:cannot find|unable to find library) -l(?<name>[\w.+-]+)/g],
    remedies: ({ name }, { oldLinkFolders }) =>
      oldLinkFolders.some((folder) => ["so", "a"].some((end) => isFile(join(folder, `lib${name}.${end}`))))
        ? [old("CMP0015")]
        : [],
  },
  {
    // The error is followed by the lines and notes that belong to it.
    patterns: [/: (?:fatal )?error: (?<error>.*(?:\n .*|\n.*: note: .*)*)/g],
    remedies: ({ error = "" }, { definitions }) => {
      const names = definitions
        .filter((definition) => /["'\\ ]/.test(definition))
        .flatMap((definition) => definition.match(/(?<=^| -D)\w+/g) ?? []);
      return names.some((name) => new RegExp(`\\b${name}\\b`).test(error)) ? [old("CMP0005")] : [];
    },
  },
];
