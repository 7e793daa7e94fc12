import fc from "fast-check";
import t from "tap";
import { losslessText, originalBytes } from "../../src/system/encodings/lossless.js";

t.test("any bytes come back as they were, also through JSON, and UTF-8 among them reads as itself", async (t) => {
  const property = fc.property(fc.uint8Array(), fc.string({ unit: "grapheme" }), (noise, word) => {
    const bytes = Buffer.concat([noise, Buffer.from(`/${word}`)]);
    const text = JSON.parse(JSON.stringify(losslessText(bytes)));
    return Buffer.from(originalBytes(text)).equals(bytes) && text.endsWith(`/${word}`);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 3, numRuns: 2000 }));
});
