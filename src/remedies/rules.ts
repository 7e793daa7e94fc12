import type { Remedy } from "./remedy.js";
import { headerRules } from "./header-rules.js";
import { languageRules } from "./language-rules.js";
import { linkerRules } from "./linker-rules.js";
import { policyRules } from "./policy-rules.js";
import type { FailureFacts, Rule } from "./failure-rule.js";

const useMake: Remedy = { kind: "use-make", problem: "Ninja cannot build this CMakeLists" };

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
      /Running\s+'[^']*ninja'[^]*?failed with/g,
    ],
    remedies: () => [useMake],
  },
  {
    // Make looks for a file only when its turn comes, by when a command may have written it.
    patterns: [/ninja: error: .*no known rule to make it/g],
    remedies: (_, { runsCommands }) => (runsCommands() ? [useMake] : []),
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
