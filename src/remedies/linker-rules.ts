import { basename } from "node:path";
import { libraryLinkedAs, linkNameFor } from "../libraries/find-library.js";
import type { Rule } from "./failure-rule.js";

/** What to link for a library that the linker cannot find: its successor, or nothing. Undefined if there is no remedy. */
export function replaceLibrary(
  name: string,
  hasLibrary: (name: string) => boolean,
): { successor?: string } | undefined {
  const plain = name.replace(/(-gcc\d+)?-mt$/, "");
  const pythons = Array.from({ length: 20 }, (_, minor) => `boost_python3${20 - minor}`);
  const successor = (/^boost_python\d*$/.test(plain) ? pythons : [plain]).find(hasLibrary);
  return successor !== undefined || libraryLinkedAs(plain)?.needlessFile ? { successor } : undefined;
}

/** Libraries that are gone, and those that no longer come along with others. */
export const linkerRules: readonly Rule[] = [
  {
    patterns: [/(?:cannot find|unable to find library) -l(?<name>[\w.+-]+)/g],
    remedies: ({ name = "" }, { hasLibrary }) => {
      const replacement = replaceLibrary(name, hasLibrary);
      const problem = `the library ${name} no longer exists`;
      return replacement ? [{ kind: "replace-library", name, ...replacement, problem }] : [];
    },
  },
  {
    patterns: [/ (?<file>\/[^:\n]+): error adding symbols: DSO missing from command line/g],
    remedies: ({ file = "" }, { hasLibrary }) => {
      const name = /^lib(.+?)\.so/.exec(basename(file))?.[1] ?? "";
      const library = hasLibrary(name) ? `-l${name}` : file;
      return [{ kind: "link", library, problem: `${basename(file)} was linked only through another library` }];
    },
  },
  {
    patterns: [
      /undefined reference to [`'](?:(?:vtable|typeinfo) for )?(?<scope>(?:boost::|ros::)?[A-Za-z]\w*?)(?:_\d+)?(?:::|<)/g,
    ],
    remedies: ({ scope = "" }, { hasLibrary }) => {
      const name = linkNameFor(scope);
      const problem = `${scope} used to be linked by a dependency`;
      return hasLibrary(name) ? [{ kind: "link", library: `-l${name}`, problem }] : [];
    },
  },
  {
    patterns: [/multiple definition of|duplicate symbol|undefined (?:reference|symbol)|recompile with -fPI[CE]/g],
    remedies: (_, { output, wholeArchives }) =>
      wholeArchives
        .filter((archive) => output.includes(`/${archive}(`) || output.includes(`/${archive}\n`))
        .map((archive) => ({ kind: "used-members", archive, problem: `${archive} cannot be linked whole` })),
  },
];
