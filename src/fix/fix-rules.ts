// The one table of what `tsbuild fix` knows. For each error, the first rule that finds something has the say.
import type { FixRule, Pass } from "./fix-rule.js";
import { portRules } from "./ports/port-rules.js";
import { pythonPasses } from "./python/python-passes.js";

export const fixRules: readonly FixRule[] = [...portRules];

export const passes: readonly Pass[] = [...pythonPasses];
