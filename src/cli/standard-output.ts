import { fstatSync, writeFileSync } from "node:fs";
import { diagnosticsOf, errorCode, formatDiagnostic } from "../system/diagnostic.js";
import { exitStatus } from "./command.js";

/** Makes the command fail if its result is lost on the way out, as it is to a full disk. */
export function failOnLostOutput(): void {
  const { stdout, stderr } = process;
  // To a file, Node makes one call for each chunk, and does not look at how much of it was taken.
  if (fstatSync(stdout.fd).isFile()) {
    stdout._write = (chunk: Buffer, _encoding, done) => {
      try {
        writeFileSync(stdout.fd, chunk);
      } catch (error) {
        return done(error as Error);
      }
      done();
    };
  }

  let loss: Error | undefined;
  stdout.on("error", (error: Error) => {
    // A reader that has seen enough, such as `head`, has lost nothing.
    if (errorCode(error) !== "EPIPE") loss ??= error;
  });
  stderr.on("error", () => undefined);
  process.on("exit", (status) => {
    if (loss === undefined) return;
    for (const problem of diagnosticsOf(loss)) {
      const message = `the standard output could not be written: ${problem.message}`;
      stderr.write(`${formatDiagnostic({ ...problem, message })}\n`);
    }
    if (status === exitStatus.success) process.exitCode = exitStatus.failure;
  });
}
