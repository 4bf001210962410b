/** A small seeded source of choices, so that a seed names one template for ever. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
  }

  /** From 0 up to but not including `limit`. */
  below(limit: number): number {
    this.state = (this.state + 0x7f4a7c15) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) % limit;
  }

  percent(chance: number): boolean {
    return this.below(100) < chance;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  repeat(fewest: number, most: number, make: () => string): string[] {
    return Array.from({ length: fewest + this.below(most - fewest + 1) }, make);
  }
}
