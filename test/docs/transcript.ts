// Runs the `console` blocks of a page, and gives the page with what the commands really printed.
const BLOCK = /(?<=^```console\n)[^]*?(?=^```$)/gm;
const commandsOf = (block) => block.match(/(?<=^\$ ).*/gm);

/** One shell runs them all, so that `cd` lasts. */
export async function replay(ws, page, { cwd, env }) {
  const commands = page.match(BLOCK).flatMap(commandsOf);
  const script = commands.map((command) => `${command} 2>&1; printf '\\0'`).join("\n");
  const { stdout } = await ws.exec(["bash", "-c", script], { cwd, env });
  const outputs = stdout.replaceAll(ws.home, "/home/me").split("\0");
  return page.replace(BLOCK, (block) =>
    commandsOf(block)
      .map((command) => `$ ${command}\n${outputs.shift()}`)
      .join(""),
  );
}

/** Less what depends on the machine: times, how many packages its ROS is split into, and how GCC spells a type. */
export function comparable(page) {
  return page
    .match(BLOCK)
    .join("")
    .replace(/\b\d+(\.\d+)? s\b|\b\d+ min( \d+ s)?\b/g, "TIME")
    .replace(/\b\d+ prebuilt\b/g, "N prebuilt")
    .replace(/'const \w+::|\(const \w+::/g, (type) => type.replace(/\w+::/, ""));
}
