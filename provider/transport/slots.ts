import pLimit from "p-limit";

/** sshd allows ten sessions a connection, and may still count one that has ended when its successor is asked for. */
const SESSIONS = 5;

/** The sessions that one connection may have at once. */
export class Slots {
  private readonly limit = pLimit(SESSIONS);

  /** Waits for a slot, and gives the function that frees it. */
  take(): Promise<() => void> {
    return new Promise((taken) => void this.limit(() => new Promise<void>((free) => taken(free))));
  }

  /** Learns from a refusal that the server allows fewer than are in use. False if only one is. */
  shrink(): boolean {
    const { limit } = this;
    if (limit.activeCount <= 1) return false;
    limit.concurrency = Math.min(limit.concurrency, limit.activeCount - 1);
    return true;
  }
}
