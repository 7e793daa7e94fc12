const DEFAULT_SIZE = 100;

/** When full, it drops its oldest item: in a stream of measurements the newest is worth most. */
export class BoundedQueue<T> {
  private readonly items: T[] = [];

  constructor(private readonly size: number) {}

  push(item: T): void {
    if (this.items.push(item) > this.size) this.items.shift();
  }

  shift(): T | undefined {
    return this.items.shift();
  }
}

export function checkedQueueSize(size = DEFAULT_SIZE): number {
  if (Number.isInteger(size) && size >= 1) return size;
  throw new RangeError(`queueSize must be a whole number, 1 or more, not ${size}`);
}
