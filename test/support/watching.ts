// Runs a command with --watch, and waits on what it prints.
const WAITING = "watching for changes";

export function watching(t, ws, args, options) {
  const child = ws.tsbuild([...args, "--watch"], options);
  let output = "";
  let taken = 0;
  let wake = () => {};
  let hasEnded = false;
  child.all.on("data", (chunk) => {
    output += chunk;
    wake();
  });
  child.on("close", () => {
    hasEnded = true;
    wake();
  });
  const stop = () => {
    child.kill("SIGINT");
    return child;
  };
  t.teardown(stop);

  return {
    stop,
    /** Resolves, when the command is next at rest, to what it has printed since the last time. */
    async rest() {
      while (!output.includes(WAITING, taken)) {
        if (hasEnded) throw new Error(`it stopped watching:\n${output}`);
        await new Promise((resolve) => (wake = resolve));
      }
      const from = taken;
      taken = output.indexOf(WAITING, taken) + WAITING.length;
      return output.slice(from, taken);
    },
  };
}

/** The lines that say why each run after the first was started. */
export function causes(output) {
  return [...output.matchAll(/^(.*): running again$/gm)].map(([, cause]) => cause);
}
