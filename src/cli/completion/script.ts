import { Argument } from "commander";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { rosRoot } from "../../system/places.js";
import { defineCommand, exitStatus, type Run } from "../command.js";

export const run: Run = ({ args }) => {
  const [shell] = defineCommand("completion", "Print the script that completes commands, options and package names.", [
    'eval "$(tsbuild completion bash)"     in ~/.bashrc',
    'eval "$(tsbuild completion zsh)"      in ~/.zshrc',
  ])
    .addArgument(new Argument("<shell>", "the shell that reads it").choices(["bash", "zsh"]))
    .parse(args, { from: "user" }).args;
  process.stdout.write(readFileSync(join(rosRoot, "completion", `tsbuild.${shell}`)));
  return exitStatus.success;
};
