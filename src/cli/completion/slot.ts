// Finds what the word under the cursor stands for, by a command's own definition.
import type { Argument, Command, Option } from "commander";

export type Slot =
  | { readonly kind: "option"; readonly typed: string }
  | {
      readonly kind: "value";
      readonly typed: string;
      /** What the help calls it, such as `packages` or `file`. */
      readonly placeholder: string;
      readonly choices?: readonly string[];
      /** The words before it that are no option, nor an option's value. */
      readonly operands: readonly string[];
    };

export function slotAt(command: Command, before: readonly string[], typed: string): Slot | undefined {
  const operands: string[] = [];
  const withValue = (flag: string): Option | undefined =>
    command.options.find(({ long, short, required }) => required && [long, short].includes(flag));
  const valueOf = ({ flags, argChoices }: Option, text: string): Slot => {
    const placeholder = /<(.*)>/.exec(flags)?.[1] ?? "";
    const last = placeholder === "packages" ? text.slice(text.lastIndexOf(",") + 1) : text;
    return { kind: "value", typed: last, placeholder, choices: argChoices, operands };
  };

  let waiting: Option | undefined;
  for (const word of before) {
    if (waiting !== undefined) waiting = undefined;
    else if (word.startsWith("-")) waiting = withValue(word);
    else operands.push(word);
  }
  if (waiting !== undefined) return valueOf(waiting, typed);

  const argument = argumentAt(command, operands.length);
  const isPassedOn = operands.length > 0 && command.registeredArguments.some((each) => each.name() === "arguments");
  if (typed.startsWith("-") && !isPassedOn) {
    const [, flag, value] = /^(--[^=]+)=(.*)$/s.exec(typed) ?? [];
    if (flag === undefined || value === undefined) return { kind: "option", typed };
    const option = withValue(flag);
    return option && valueOf(option, value);
  }
  if (argument === undefined) return { kind: "option", typed };
  return { kind: "value", typed, placeholder: argument.name(), choices: argument.argChoices, operands };
}

function argumentAt({ registeredArguments: all }: Command, index: number): Argument | undefined {
  return all[index] ?? all.find(({ variadic }) => variadic);
}
