import type { Cure } from "./cure.js";
import { headerRemedies } from "./header-remedies.js";
import { languageRemedies } from "./language-remedies.js";
import { linkRemedies } from "./link-remedies.js";
import type { Evidence, Remedy } from "./remedy.js";

const useMake: Cure = { kind: "use-make", problem: "Ninja cannot build this CMakeLists" };

/** The known kinds of decay. docs/remedies.md describes each. */
const remedies: readonly Remedy[] = [
  ...headerRemedies,
  ...languageRemedies,
  ...linkRemedies,
  {
    signs: [
      /ninja: error: .*(?:bad \$-escape|multiple rules generate|dependency cycle|lexing error|expected )/g,
      /Running\s+'[^']*ninja'[^]*?failed with/g,
    ],
    cure: () => [useMake],
  },
  {
    // Make looks for a file only when its turn comes, by when a command may have written it.
    signs: [/ninja: error: .*no known rule to make it/g],
    cure: (_, { runsCommands }) => (runsCommands() ? [useMake] : []),
  },
];

/** Every cure that a failed step's output calls for. */
export function curesFor(evidence: Evidence): Cure[] {
  return remedies.flatMap(({ signs, cure }) =>
    signs.flatMap((sign) => [...evidence.output.matchAll(sign)].flatMap((match) => cure(match.groups ?? {}, evidence))),
  );
}
