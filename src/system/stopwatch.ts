/** Gives the seconds since it was started. Loading Node's `performance` would slow a no-op build. */
export function stopwatch(): () => number {
  const start = process.uptime();
  return () => process.uptime() - start;
}
