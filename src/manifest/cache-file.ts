// A file of JSON values by key, a line each. Only the lines that are asked for are checked and parsed.
import { readFileSync } from "node:fs";
import { writeIfChanged } from "../system/files.js";
import { checksum } from "../system/state.js";

export class CacheFile<Value> {
  /** Each is a quoted key, a checksum and a value, with tabs between. By the quoted key, oldest first. */
  readonly #lines = new Map<string, string>();

  /** A file that is missing, or was saved under another `version`, counts as empty. */
  constructor(
    readonly path: string,
    private readonly version: string,
  ) {
    const lines = readLines(path);
    if (lines.shift() !== version) return;
    for (const line of lines) this.#lines.set(line.slice(0, line.indexOf("\t")), line);
  }

  get(key: string): Value | undefined {
    return this.#valueIn(this.#lines.get(JSON.stringify(key)) ?? "");
  }

  set(key: string, value: Value): void {
    const [quoted, json] = [JSON.stringify(key), JSON.stringify(value)];
    this.#lines.delete(quoted);
    this.#lines.set(quoted, [quoted, checksum(Buffer.from(quoted + json)), json].join("\t"));
  }

  /** Saves the newest `limit` values that are still wanted. Of two runs at once, the later replaces the whole file. */
  save(isWanted: (value: Value) => boolean, limit: number): void {
    const kept = [...this.#lines.values()].filter((line) => {
      const value = this.#valueIn(line);
      return value !== undefined && isWanted(value);
    });
    writeIfChanged(this.path, [this.version, ...kept.slice(-limit)].join("\n"));
  }

  #valueIn(line: string): Value | undefined {
    const [quoted = "", sum, json] = line.split("\t");
    return json !== undefined && sum === checksum(Buffer.from(quoted + json)) ? (JSON.parse(json) as Value) : undefined;
  }
}

function readLines(path: string): string[] {
  try {
    return readFileSync(path).toString().split("\n");
  } catch {
    return [];
  }
}
