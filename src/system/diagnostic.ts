import { isAbsolute, relative } from "node:path";

/** A place in a file that a person wrote. */
export interface Place {
  readonly file: string;
  readonly line?: number;
}

/** A hint to install something. */
export interface InstallHint {
  readonly text: string;
  readonly debianPackages: readonly string[];
}

export type Hint = string | InstallHint;

/** A symbol, because diagnostics are printed as JSON just as they are, and their keys there are fixed. */
const DEBIAN_PACKAGES = Symbol("Debian packages");

/** Says where, what, and what to do about it. */
export interface Diagnostic extends Partial<Place> {
  readonly severity: "error" | "warning" | "note";
  readonly message: string;
  readonly hint?: string;
  readonly [DEBIAN_PACKAGES]?: readonly string[];
}

type Details = Partial<Place> & { readonly hint?: Hint };

export function diagnostic(severity: Diagnostic["severity"], message: string, details: Details = {}): Diagnostic {
  const { file, line, hint } = details;
  const advice = typeof hint === "object" ? { hint: hint.text, [DEBIAN_PACKAGES]: hint.debianPackages } : { hint };
  return { severity, message, file, line, ...advice };
}

/** The Debian packages that would mend it. */
export function packagesToInstall(problem: Diagnostic): readonly string[] {
  return problem[DEBIAN_PACKAGES] ?? [];
}

/** A failure that the user can mend. Any other exception is a bug in tsbuild. */
export class DiagnosticError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((each) => formatDiagnostic(each)).join("\n"));
    this.name = "DiagnosticError";
  }
}

export function fail(message: string, details?: Details): never {
  throw new DiagnosticError([diagnostic("error", message, details)]);
}

const systemHints: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full: free some space and run the command again",
  EDQUOT: "the disk quota is used up: free some space and run the command again",
  EACCES: "check the permissions of that path",
  EPERM: "check the permissions of that path",
  EROFS: "work on a writable copy",
};

/** The diagnostics behind an expected failure, ours or the operating system's. A bug is thrown on. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof DiagnosticError) return error.diagnostics;
  if (isSystemError(error)) {
    return [diagnostic("error", error.message, { hint: systemHints[errorCode(error) ?? ""] })];
  }
  throw error;
}

/** Whether the operating system refused something. */
export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && "syscall" in error;
}

/** `ENOENT` and its kind. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

/** A path as a person would type it here: relative when it lies below the current folder. */
export function displayPath(path: string): string {
  if (!isAbsolute(path)) return path;
  try {
    const below = relative(process.cwd(), path);
    return below.startsWith("..") ? path : below || ".";
  } catch {
    return path; // The current folder was deleted.
  }
}

export function formatDiagnostic(
  { severity, message, file, line, hint }: Diagnostic,
  paint: (severity: Diagnostic["severity"]) => string = String,
): string {
  const place = file === undefined ? "" : `${displayPath(file)}${line === undefined ? "" : `:${line}`}: `;
  return `${place}${paint(severity)}: ${message}${hint === undefined ? "" : `\n  hint: ${hint}`}`;
}
