// Tells of a guessed encoding when text that depends on it is put to use. Mostly it is only a comment that does.
import { diagnostic, type Diagnostic, type Place } from "../diagnostic.js";
import type { Guess } from "./decoding.js";

const told = new Set<string>();
let listener: ((warning: Diagnostic) => void) | undefined;

/** Manifests are read on demand, far below any reporter, so the warnings have this way of their own. */
export function onGuessedText(report: (warning: Diagnostic) => void): void {
  listener = report;
}

export function dependsOnEncoding(text: string): boolean {
  return /[\x80-\uffff]/.test(text);
}

/** Warns once for each file. */
export function warnOfGuess({ message, hint }: Guess, place: Place): void {
  if (told.has(place.file)) return;
  told.add(place.file);
  listener?.(diagnostic("warning", message, { ...place, hint }));
}
