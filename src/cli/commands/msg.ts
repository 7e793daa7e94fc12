import { Argument } from "commander";
import type { Message, Service } from "../../messages/definition.js";
import { lookUp } from "../../messages/lookup.js";
import { openWorkspace } from "../../workspace/open-workspace.js";
import { defineCommand, exitStatus, printJson, type Run } from "../command.js";

const answers = {
  md5: ({ md5 }: Message | Service): string => md5,
  cat: ({ fullText }: Message | Service): string => fullText,
  deps: ({ embedded }: Message | Service): string => [...new Set(embedded.map(({ file }) => file))].join(" "),
};

export const run: Run = ({ args, cwd, env }) => {
  const command = defineCommand("msg", "Answer as gendeps does, about a message or service.", [
    "tsbuild msg md5 std_msgs/String",
    "tsbuild msg cat msg/Reading.msg",
    "tsbuild msg deps srv/Calibrate.srv --json",
  ])
    .addArgument(
      new Argument("<question>", "its MD5, its full text, or the files that it embeds").choices(Object.keys(answers)),
    )
    .argument("<type>", "package/Name, or a .msg, .srv or .action file")
    .option("--json", "print all three answers as one JSON object")
    .parse(args, { from: "user" });
  const [question, subject] = command.args as [keyof typeof answers, string];
  const definition = lookUp(openWorkspace({ cwd, env }), cwd, subject);

  if (command.opts<{ json?: true }>().json) {
    const { type, file, md5, fullText, embedded } = definition;
    printJson({
      type,
      file,
      md5,
      fullText,
      dependencies: embedded.map((each) => ({ type: each.type, file: each.file })),
    });
  } else {
    process.stdout.write(`${answers[question](definition)}\n`);
  }
  return exitStatus.success;
};
