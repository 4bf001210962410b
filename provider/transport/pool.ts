// The logins that are open, one for each target.

import { remember } from "../common/index.js";
import { Failure } from "./failure.js";
import type { Target } from "./hop.js";
import type { Link, Notify } from "./link.js";
import { localLink } from "./local.js";
import { isThisMachine } from "./this-machine.js";

/** A dial that took this long to fail is not repeated for as long, or each queued file would wait in turn. */
const SLOW_FAILURE_MS = 5000;

const logins = new Map<string, Login>();

/** The one login that equal targets share. */
export function loginFor(target: Target): Login {
  return remember(logins, JSON.stringify(target), () => new Login(target));
}

export async function closeLogins(): Promise<void> {
  const depth = ({ target }: Login): number => target.jump?.depth ?? 0;
  const all = [...logins.values()].sort((a, b) => depth(a) - depth(b));
  logins.clear();
  // A host's goodbye has to pass its jump host.
  await Promise.all(all.map((login) => login.close()));
}

/** Keeps one link to a target: made on demand, awaited by all who need it, and replaced when it dies. */
export class Login {
  private current: Link | undefined;
  private pending: Promise<Link> | undefined;
  private failure: { error: Failure; until: number } | undefined;
  private closing = new AbortController();

  constructor(
    readonly target: Target,
    private readonly isFresh = false,
  ) {}

  async link(notify: Notify): Promise<Link> {
    if (this.current?.usable) return this.current;
    if (this.failure && performance.now() < this.failure.until) throw this.failure.error;
    this.pending ??= this.open(notify, this.closing.signal).finally(() => {
      this.pending = undefined;
    });
    return this.pending;
  }

  /** A login of its own, whose failure says nothing about ours: it may be testing a file that will be taken back. */
  fresh(): Login {
    const login = new Login(this.target, true);
    if (this.failure?.error.kind === "refused") login.failure = this.failure;
    return login;
  }

  async close(): Promise<void> {
    this.closing.abort();
    this.closing = new AbortController();
    await this.current?.close();
  }

  private async open(notify: Notify, signal: AbortSignal): Promise<Link> {
    const started = performance.now();
    try {
      const link = await this.reach(notify, signal);
      if (signal.aborted) await link.close();
      signal.throwIfAborted();
      this.current = link;
      return link;
    } catch (error) {
      if (signal.aborted) throw new Failure("other", "the connection was closed before the login had ended.");
      if (!(error instanceof Failure)) throw error;
      const now = performance.now();
      if (error.kind === "refused") this.failure = { error, until: Infinity };
      else if (now - started >= SLOW_FAILURE_MS) this.failure = { error, until: now + SLOW_FAILURE_MS };
      throw error;
    }
  }

  private async reach(notify: Notify, signal: AbortSignal): Promise<Link> {
    if (!this.target.jump && (await isThisMachine(this.target))) return localLink();
    const { dial } = await import("./dial.js");
    return dial(this.target, { notify, signal, fresh: this.isFresh, jumpTo: (jump) => loginFor(jump).link(notify) });
  }
}
