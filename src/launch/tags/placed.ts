// Gives a file and a line to the errors of code that knows neither.
import { DiagnosticError, diagnosticsOf, type Diagnostic, type Place } from "../../system/diagnostic.js";

/** The diagnostics of a failure, where each that names no file now stands at `place`. */
export function diagnosticsAt(place: Place, error: unknown): Diagnostic[] {
  return diagnosticsOf(error).map((each) => (each.file === undefined ? { ...each, ...place } : each));
}

/** Runs work that does not know where its input came from. */
export function placed<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DiagnosticError ? new DiagnosticError(diagnosticsAt(place, error)) : error;
  }
}
