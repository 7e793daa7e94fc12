// Writes a file under a temporary name, so that only whole content with the right MD5 gets the real one.
import { createHash, randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { mkdir, open, rename } from "node:fs/promises";
import { dirname, join } from "node:path";
import { remove } from "../system/files.js";

export function readChunks(file: string): AsyncIterable<Buffer> {
  return createReadStream(file, { highWaterMark: 2 ** 20 });
}

export async function md5OfFile(file: string): Promise<string> {
  const hash = createHash("md5");
  for await (const chunk of readChunks(file)) hash.update(chunk);
  return hash.digest("hex");
}

/**
 * Streams into a draft beside `file`, which takes its place only when it is whole and has the expected MD5, if there
 * is one. Returns the MD5 that it had.
 */
export async function saveChecked(chunks: AsyncIterable<Buffer>, file: string, expected?: string): Promise<string> {
  await mkdir(dirname(file), { recursive: true });
  const draft = join(dirname(file), `.${randomUUID()}.part`);
  const hash = createHash("md5");
  const handle = await open(draft, "wx");
  try {
    for await (const chunk of chunks) {
      hash.update(chunk);
      await handle.writeFile(chunk);
    }
    await handle.close();
    const actual = hash.digest("hex");
    if (expected === undefined || actual === expected) await rename(draft, file);
    return actual;
  } finally {
    await handle.close();
    remove(draft);
  }
}
