import { setTimeout as sleep } from "node:timers/promises";
import { timerMs } from "../../system/action.js";

export interface Time {
  readonly sec: number;
  readonly nsec: number;
}

export function toSeconds({ sec, nsec }: Time): number {
  return sec + nsec / 1e9;
}

/** The wall clock, until it is given a simulated time. */
export class Clock {
  private simulated?: Time;
  private readonly sleepers = new Set<() => void>();

  constructor(private readonly signal: AbortSignal) {
    signal.addEventListener("abort", () => this.wakeSleepers());
  }

  now(): Time {
    if (this.simulated) return this.simulated;
    const ms = performance.timeOrigin + performance.now();
    return { sec: Math.floor(ms / 1000), nsec: Math.floor((ms % 1000) * 1e6) };
  }

  simulate(time: Time): void {
    this.simulated = time;
    this.wakeSleepers();
  }

  /** Ends early when the node shuts down, or when simulated time jumps back, as when a recording starts again. */
  async sleep(seconds: number): Promise<void> {
    const { signal } = this;
    if (this.simulated === undefined) {
      return sleep(timerMs(seconds), undefined, { signal }).catch(() => undefined);
    }
    await this.until((now) => now > 0);
    const start = toSeconds(this.now());
    await this.until((now) => now >= start + seconds || now < start);
  }

  private async until(isDue: (seconds: number) => boolean): Promise<void> {
    while (!this.signal.aborted && !isDue(toSeconds(this.now()))) {
      await new Promise<void>((resolve) => this.sleepers.add(resolve));
    }
  }

  private wakeSleepers(): void {
    for (const wake of this.sleepers) wake();
    this.sleepers.clear();
  }
}
