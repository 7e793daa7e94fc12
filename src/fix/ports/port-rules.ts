import type { FixRule } from "../fix-rule.js";

/** Libraries whose interfaces have changed. */
export const portRules: readonly FixRule[] = [];
