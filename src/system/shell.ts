/** One word, safe to paste into a POSIX shell. */
export function shellQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

export function shellCommand(argv: readonly string[]): string {
  return argv.map(shellQuote).join(" ");
}

/** Splits at white space as a shell would, honouring quotes and backslashes, and expands nothing. */
export function shellWords(text: string): string[] {
  const words = text.match(/(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|\S)+/gs) ?? [];
  return words.map((word) =>
    word.replace(
      /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)/gs,
      (_, single?: string, double?: string, escaped?: string) =>
        single ?? double?.replace(/\\(["\\$`])/g, "$1") ?? escaped ?? "",
    ),
  );
}

/** As `shellWords`, but each of `paths` stays text wherever it stands, whatever spaces or quotes it holds. */
export function shellWordsKeeping(paths: readonly string[], text: string, split = shellWords): string[] {
  const longestFirst = paths.toSorted((a, b) => b.length - a.length);
  const masked = longestFirst.reduce((rest, path, index) => rest.replaceAll(path, `\0${index}\0`), text);
  return split(masked).map((word) =>
    word.replace(/\0(\d+)\0/g, (_, index: string) => longestFirst[Number(index)] ?? ""),
  );
}

/** The same command with its errors on its standard output, since two pipes lose the order of what is written. */
export function withOneStream(argv: readonly string[]): string[] {
  return ["/bin/sh", "-c", 'exec "$@" 2>&1', "sh", ...argv];
}
