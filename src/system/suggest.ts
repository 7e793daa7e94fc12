import { distance } from "fastest-levenshtein";

/** A hint that names the candidate nearest to a mistyped word, when one is near enough to be what was meant. */
export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.ceil(word.length / 3)) + 1;
  for (const candidate of candidates) {
    const apart = distance(word.toLowerCase(), candidate.toLowerCase());
    if (apart < bestDistance && candidate !== word) [best, bestDistance] = [candidate, apart];
  }
  return best === undefined ? undefined : `did you mean "${best}"?`;
}
