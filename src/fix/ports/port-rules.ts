import type { FixRule } from "../fix-rule.js";
import { eigenRules } from "./eigen-rules.js";

/** Libraries whose interfaces have changed. */
export const portRules: readonly FixRule[] = [...eigenRules];
