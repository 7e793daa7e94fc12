import { Command, InvalidArgumentError } from "commander";

export const exitStatus = { success: 0, failure: 1, usage: 2, interrupted: 130 } as const;

/** What a command knows of the world. */
export interface Invocation {
  /** The arguments after the command's name. */
  readonly args: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** Fires on Ctrl-C, SIGTERM or SIGHUP. The command must then wind down. */
  readonly signal: AbortSignal;
}

/** Each command's file exports this as `run`, and resolves to the exit status. */
export type Run = (invocation: Invocation) => Promise<number> | number;

/** A parser that throws on wrong usage and on `--help`, for main.ts to turn into an exit status. */
export function defineCommand(name: string, description: string, examples: readonly string[]): Command {
  return new Command(`tsbuild ${name}`)
    .description(description)
    .addHelpText("after", `\nExamples:\n${examples.map((example) => `  ${example}`).join("\n")}`)
    .showHelpAfterError(`  hint: "tsbuild ${name} --help" lists the options`)
    .exitOverride();
}

/** Reads an option's value as a whole number of at least `least`. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

/** Collects the values of an option that may be repeated. */
export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);
}
