// Loaded into tsbuild to note its own peak memory in kB. `time` would give that of the largest compiler.
import { readFileSync, writeFileSync } from "node:fs";

process.on("exit", () => {
  const [, kilobytes] = /^VmHWM:\s*(\d+)/m.exec(readFileSync("/proc/self/status", "utf8"));
  writeFileSync(process.env.PEAK_MEMORY_FILE, kilobytes);
});
