import pico from "picocolors";
import { formatDiagnostic, type Diagnostic } from "../system/diagnostic.js";

export type Colours = ReturnType<typeof pico.createColors>;

const REDRAW_MS = 100;

/** A stream that takes lasting lines and, when it is a terminal, a few live ones below them. */
export class Terminal {
  readonly isLive: boolean;
  readonly colours: Colours;
  #liveLines: (() => readonly string[]) | undefined;
  #drawn = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly stream: NodeJS.WriteStream,
    env: NodeJS.ProcessEnv,
  ) {
    this.isLive = stream.isTTY && env.TERM !== "dumb";
    const isForced = Boolean(env.FORCE_COLOR) && env.FORCE_COLOR !== "0";
    this.colours = pico.createColors(!env.NO_COLOR && (this.isLive || isForced));
  }

  print(text: string): void {
    // While work goes on, the lines of one turn of the event loop go out together: there may be thousands.
    if (this.#liveLines !== undefined && this.stream.writableCorked === 0) {
      this.stream.cork();
      setImmediate(() => this.stream.uncork());
    }
    this.stream.write(`${this.#erase()}${text}\n`);
  }

  printDiagnostic(diagnostic: Diagnostic): void {
    const { red, yellow, cyan } = this.colours;
    this.print(
      formatDiagnostic(diagnostic, (severity) => ({ error: red, warning: yellow, note: cyan })[severity](severity)),
    );
  }

  /** Keeps redrawing these lines until `stopLive`. */
  startLive(lines: () => readonly string[]): void {
    this.#liveLines = lines;
    if (this.isLive) this.#timer ??= setInterval(() => this.#draw(), REDRAW_MS).unref();
  }

  stopLive(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#liveLines = undefined;
    this.stream.uncork();
    if (this.#drawn > 0) this.stream.write(this.#erase());
  }

  #draw(): void {
    // A line that wrapped or scrolled away could not be erased.
    const lines = (this.#liveLines?.() ?? []).slice(0, Math.max(1, (this.stream.rows || 24) - 2));
    const text = lines.map((line) => `${this.colours.dim(line.slice(0, (this.stream.columns || 80) - 1))}\n`).join("");
    this.stream.write(`${this.#erase()}${text}`);
    this.#drawn = lines.length;
  }

  #erase(): string {
    const drawn = this.#drawn;
    this.#drawn = 0;
    return drawn === 0 ? "" : `\x1b[${drawn}A\x1b[J`;
  }
}
