import { Command, InvalidArgumentError, type ParseOptions } from "commander";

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

interface Entry {
  /** Left out for what only our own CMake code, Makefiles, launcher and completion call. */
  readonly summary?: string;
  readonly load: () => Promise<{ run: Run }>;
}

export type Commands = Readonly<Record<string, Entry>>;

/** No command line can hold this word. */
const ASK_FOR_DEFINITION = "\0";

class Definition extends Command {
  override parse(args?: readonly string[], options?: ParseOptions): this {
    if (args?.[0] === ASK_FOR_DEFINITION) throw new Error("only the definition is wanted", { cause: this });
    return super.parse(args, options);
  }
}

/** A command's arguments and options. Every command begins by parsing, and is stopped there, as `--help` stops it. */
export async function definitionOf(run: Run, invocation: Invocation): Promise<Command | undefined> {
  try {
    await run({ ...invocation, args: [ASK_FOR_DEFINITION] });
    return undefined;
  } catch (error) {
    if (error instanceof Error && error.cause instanceof Definition) return error.cause;
    throw error;
  }
}

/** Names values for help and completion, and leaves it to the command to check them. */
export function suggesting<Subject extends { argChoices?: string[] }>(subject: Subject, values: string[]): Subject {
  return Object.assign(subject, { argChoices: values });
}

/** A parser that throws on wrong usage and on `--help`, for main.ts to turn into an exit status. */
export function defineCommand(name: string, description: string, examples: readonly string[]): Command {
  return new Definition(`tsbuild ${name}`)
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
