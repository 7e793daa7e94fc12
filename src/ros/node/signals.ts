const SIGNALS = ["SIGINT", "SIGTERM"] as const;

const shutdowns = new Set<() => Promise<void>>();

/** Has a node shut down when the process is told to end. Returns the function that calls this off. */
export function shutDownOnSignal(shutdown: () => Promise<void>): () => void {
  if (shutdowns.size === 0) for (const name of SIGNALS) process.prependListener(name, onSignal);
  shutdowns.add(shutdown);
  return () => {
    shutdowns.delete(shutdown);
    if (shutdowns.size === 0) for (const name of SIGNALS) process.off(name, onSignal);
  };
}

function onSignal(name: NodeJS.Signals): void {
  void shutDownAll(name);
}

async function shutDownAll(name: NodeJS.Signals): Promise<void> {
  const programListens = process.listenerCount(name) > 1 + signalExitListeners();
  await Promise.all([...shutdowns].map((shutdown) => shutdown()));
  // Our listener kept the signal from ending the process, which a timer of the program's would now keep alive.
  if (!programListens) process.kill(process.pid, name);
}

/** Many libraries load signal-exit, which ends the process only if nobody else listens. We would wait for each other. */
function signalExitListeners(): number {
  const emitter = Reflect.get(globalThis, Symbol.for("signal-exit emitter")) as { readonly count: number } | undefined;
  return emitter?.count ?? 0;
}
