// The one table of what `tsbuild fix` knows. For each error, the first rule that finds something has the say.
import type { FixRule, Pass } from "./fix-rule.js";
import { pluginDescriptions } from "./plugin-descriptions.js";
import { portRules } from "./ports/port-rules.js";
import { pythonPasses } from "./python/python-passes.js";
import { buildFilePasses } from "./rules/build-file-passes.js";
import { containerRules } from "./rules/container-rules.js";
import { conversionRules } from "./rules/conversion-rules.js";
import { cppStandardRules } from "./rules/cpp-standard-rules.js";
import { dependentMemberRule } from "./rules/dependent-members.js";
import { missingIncludeRule, retiredHeaderRule } from "./rules/include-rules.js";
import { missingReturnRule } from "./rules/missing-return.js";
import { nameClashRules } from "./rules/name-clashes.js";
import { renamingRules } from "./rules/renaming-rules.js";

export const fixRules: readonly FixRule[] = [
  dependentMemberRule,
  ...portRules,
  ...renamingRules,
  ...nameClashRules,
  ...cppStandardRules,
  ...conversionRules,
  ...containerRules,
  missingReturnRule,
  retiredHeaderRule,
  // Last, because an include is the right answer to an unknown name only if nothing else is.
  missingIncludeRule,
];

export const passes: readonly Pass[] = [...buildFilePasses, ...pythonPasses, pluginDescriptions];
