/** A cache that forgets what was used least recently. A negative capacity has no limit. */
export class RecentlyUsed<Item> {
  private readonly items = new Map<string, Item>();

  constructor(private readonly capacity: number) {}

  get(key: string): Item | undefined {
    const item = this.items.get(key);
    // Until the cache is half full, the order is not worth the cost of keeping it.
    if (item !== undefined && this.capacity >= 0 && this.items.size * 2 > this.capacity) this.set(key, item);
    return item;
  }

  set(key: string, item: Item): void {
    this.items.delete(key);
    this.items.set(key, item);
    if (this.capacity < 0 || this.items.size <= this.capacity) return;
    const [oldest] = this.items.keys();
    this.items.delete(oldest);
  }
}
