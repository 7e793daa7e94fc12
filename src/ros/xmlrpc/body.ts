import type { IncomingMessage } from "node:http";
import { Fault, MAX_BODY_BYTES } from "./value.js";

/** Fails as soon as the body is known to be too large. The rest is then read and dropped, so the sender hears why. */
export function readBody(message: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const declared = Number(message.headers["content-length"] ?? 0);
    const chunks: Buffer[] = [];
    let size = 0;
    const fits = (): boolean => {
      if (Math.max(declared, size) <= MAX_BODY_BYTES) return true;
      chunks.length = 0;
      reject(new Fault(`the body is over the limit of ${MAX_BODY_BYTES / 2 ** 20} MiB`));
      return false;
    };
    fits();
    message.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (fits()) chunks.push(chunk);
    });
    message.on("end", () => resolve(Buffer.concat(chunks))).on("error", reject);
  });
}
