// Answers the scripts in cmake/completion/, which pass the command line up to the cursor.
import { shellWords } from "../../system/shell.js";
import { openWorkspace } from "../../workspace/open-workspace.js";
import { programNames } from "../../workspace/programs/programs.js";
import type { Workspace } from "../../workspace/workspace.js";
import { type Commands, definitionOf, exitStatus, type Invocation, type Run } from "../command.js";
import { slotAt } from "./slot.js";

type Candidate = readonly [word: string, description?: string];

interface Offer {
  readonly typed: string;
  readonly candidates?: readonly Candidate[];
  /** The shell completes these itself, where no candidate fits. */
  readonly paths?: "files" | "folders";
}

const BEFORE_OPEN_QUOTE = /^(?:'[^']*'|"(?:\\.|[^"\\])*"|\\.|[^'"\\])*/s;

const everyPackage = ({ packages }: Workspace): Iterable<string> => packages.keys();

/** By the placeholder in a command's help. */
const workspaceNames: Record<string, (workspace: Workspace, operands: readonly string[]) => Iterable<string>> = {
  packages: ({ packages, stacks }) =>
    [...packages.values(), ...stacks.values()].filter(({ origin }) => origin === "source").map(({ name }) => name),
  package: everyPackage,
  dependencies: everyPackage,
  stack: ({ stacks }) => stacks.keys(),
  program(workspace, [name = ""]) {
    const pkg = workspace.find(name);
    return pkg ? programNames(workspace, pkg) : [];
  },
};

/** Prints `files`, `folders` or `none`. Each further line has what a candidate adds to the word, a tab and a description. */
export function completing(commands: Commands): Run {
  return async (invocation) => {
    // The mark keeps an empty last word.
    const line = `${invocation.args[0] ?? ""}\0`;
    const [, ...words] = shellWords(line + line.replace(BEFORE_OPEN_QUOTE, "").slice(0, 1));
    const last = words.pop()?.replace("\0", "") ?? "";
    const { typed, candidates = [], paths = "none" } = await offer(commands, words, last, invocation);
    const rows = candidates
      .filter(([word]) => word.startsWith(typed) && !/[\t\n]/.test(word))
      .map(([word, description = ""]) => `${word.slice(typed.length)}\t${description}`);
    process.stdout.write([paths, ...new Set(rows), ""].join("\n"));
    return exitStatus.success;
  };
}

async function offer(commands: Commands, words: string[], typed: string, invocation: Invocation): Promise<Offer> {
  const listed = Object.entries(commands).filter(([, { summary }]) => summary !== undefined);
  const [name, ...before] = words;
  if (/^[\d&]?[<>]+$/.test(words.at(-1) ?? "")) return { typed, paths: "files" };
  if (name === undefined && typed.startsWith("-")) return { typed, candidates: [["--help"], ["--version"]] };
  if (name === undefined || (name === "help" && before.length === 0)) {
    return { typed, candidates: listed.map(([word, { summary }]) => [word, summary]) };
  }

  const [, entry] = listed.find(([word]) => word === name) ?? [];
  const command = entry && (await definitionOf((await entry.load()).run, invocation));
  const slot = command && slotAt(command, before, typed);
  if (command === undefined || slot === undefined) return { typed };
  if (slot.kind === "option") {
    const options = command.createHelp().visibleOptions(command);
    return { typed, candidates: options.map(({ long, flags, description }) => [long ?? flags, description]) };
  }

  const names = slot.choices ?? workspaceNames[slot.placeholder]?.(openWorkspace(invocation), slot.operands) ?? [];
  return { typed: slot.typed, candidates: [...names].map((word) => [word]), paths: pathsFor(slot.placeholder) };
}

function pathsFor(placeholder: string): Offer["paths"] {
  if (["folder", "dir"].includes(placeholder)) return "folders";
  return ["file", "program", "arguments", "words", "type"].includes(placeholder) ? "files" : undefined;
}
