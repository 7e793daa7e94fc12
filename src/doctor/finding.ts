import type { Diagnostic } from "../system/diagnostic.js";

export type Check = "tools" | "path" | "shadowing" | "names" | "dependencies" | "libraries" | "sources" | "python";

/** An error will stop a build, a warning may stop it or a program later, and a note is only worth knowing. */
export interface Finding extends Diagnostic {
  readonly check: Check;
  /** The Debian packages that would mend it. */
  readonly install: readonly string[];
}

export function findings(check: Check, diagnostics: readonly Diagnostic[]): Finding[] {
  const installIn = (hint = ""): string[] => /apt-get install ([\w.+ -]+)/.exec(hint)?.[1]?.split(" ") ?? [];
  return diagnostics.map((each) => ({ check, ...each, install: installIn(each.hint) }));
}
