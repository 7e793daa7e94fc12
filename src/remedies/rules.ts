import type { Remedy } from "./remedy.js";
import { headerRules } from "./header-rules.js";
import { languageRules } from "./language-rules.js";
import { linkerRules } from "./linker-rules.js";
import { policyRules } from "./policy-rules.js";
import type { FailureFacts, Rule } from "./failure-rule.js";

const useMake: Remedy = { kind: "use-make", problem: "Ninja cannot build this CMakeLists" };
const inOrder: Remedy = { kind: "declared-order", problem: "a target needs an earlier one, and does not say so" };

/** The known kinds of decay. docs/remedies.md describes each. */
const rules: readonly Rule[] = [
  ...headerRules,
  ...languageRules,
  ...linkerRules,
  ...policyRules,
  {
    patterns: [
      /ninja: error: .*(?:bad \$-escape|multiple rules generate|dependency cycle|lexing error|expected )/g,
      // A command gives ${CMAKE_MAKE_PROGRAM} a folder that has a Makefile.
      /ninja: error: loading 'build.ninja'/g,
      // A command begins with one of Make's own prefixes.
      /^\/bin\/sh: (?:line )?\d+: [-@]\S*: (?:command )?not found/gm,
      /Running\s+'[^']*ninja'[^]*?failed with/g,
    ],
    remedies: () => [useMake],
  },
  {
    // Make looks for a file only when its turn comes, by when a command may have written it.
    patterns: [/ninja: error: .*no known rule to make it/g],
    remedies: (_, { runsCommands }) => (runsCommands() ? [useMake] : []),
  },
  {
    patterns: [/: No such file or directory|' file not found|^\/bin\/sh: .*: not found/gm],
    remedies: (_, { hasCustomTarget, output }) => (hasCustomTarget && !output.includes("CMake Error") ? [inOrder] : []),
  },
  {
    patterns: [/(?:cannot find|unable to find library) -l(?<name>[\w.+-]+)/g],
    remedies: ({ name = "" }, { ownLibraries }) => (ownLibraries.includes(name) ? [inOrder] : []),
  },
];

/** Every remedy that a failed step's output calls for. */
export function remediesFor(facts: FailureFacts): Remedy[] {
  return rules.flatMap(({ patterns, remedies }) =>
    patterns.flatMap((pattern) =>
      [...facts.output.matchAll(pattern)].flatMap((match) => remedies(match.groups ?? {}, facts)),
    ),
  );
}
