import pLimit, { type LimitFunction } from "p-limit";

/** sshd allows ten sessions a connection, and may still count one that has ended when its successor is asked for. */
const SESSIONS = 5;
/** This release dies if one session ends while another has been opened and not yet begun. Some builds hide their version. */
const FRAGILE = /^dropbear(?:_2022\.83)?$/;

/** The sessions that one connection may have at once. */
export class Slots {
  private readonly limit: LimitFunction;

  /** `software` is how the server has named itself. */
  constructor(software = "") {
    this.limit = pLimit(FRAGILE.test(software) ? 1 : SESSIONS);
  }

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
