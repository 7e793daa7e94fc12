import type { Pass } from "../fix-rule.js";

/** From Python 2 to Python 3. */
export const pythonPasses: readonly Pass[] = [];
