import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";

/** What one compile of template-heavy code, such as Eigen's or PCL's, takes. */
const BYTES_PER_JOB = 1.5 * 2 ** 30;

/** How many jobs fit the cores, the memory, and a container's limits on both. */
export function machineJobs(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), cpuQuota(), Math.floor(memory / BYTES_PER_JOB)));
}

function cpuQuota(): number {
  const version1 = (): string => `${readLimit("cpu/cpu.cfs_quota_us")} ${readLimit("cpu/cpu.cfs_period_us")}`;
  const [quota = NaN, period = NaN] = (readLimit("cpu.max") || version1()).split(" ").map(Number);
  return quota > 0 && period > 0 ? Math.ceil(quota / period) : Infinity;
}

function readLimit(name: string): string {
  try {
    return readFileSync(`/sys/fs/cgroup/${name}`, "utf8").trim();
  } catch {
    return "";
  }
}
