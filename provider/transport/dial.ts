import { setTimeout as sleep } from "node:timers/promises";
import pLimit, { type LimitFunction } from "p-limit";
import { remember } from "../common/index.js";
import { Failure } from "./failure.js";
import { addressOf, dialSeconds, type Hop, type Target } from "./hop.js";
import type { Link, Notify } from "./link.js";
import { parseConnection } from "./options.js";
import { resolveSettings } from "./ssh-config.js";
import { Ssh2Link } from "./ssh2/link.js";
import { gatherMeans, logIn } from "./ssh2/login.js";
import { SystemLink } from "./system/link.js";
import { startMaster } from "./system/master.js";

interface DialOptions {
  notify: Notify;
  signal: AbortSignal;
  fresh: boolean;
  /** The shared link to a jump host. */
  jumpTo(jump: Target): Promise<Link>;
}

/** sshd starts to drop connections when ten logins are pending. */
const LOGINS_PER_SERVER = 8;
/** With more at once, our own work on the others would run a login's clock down. */
const allLogins = pLimit(64);
const serverLogins = new Map<string, LimitFunction>();
const preparations = pLimit(8);

const BUSY_RETRIES = 3;
const LONGEST_JUMP_CHAIN = 8;
const DIAL_ADVICE = "Check the address and that the host is up; dialErrorLimit waits for one that is booting.";

/** Logs in over SSH. Only a failure that came before any credential was judged is ever tried again. */
export async function dial(target: Target, options: DialOptions): Promise<Link> {
  const { notify, signal, fresh } = options;
  const hop: Hop = { target, notify, fresh, settings: await preparations(() => resolveSettings(target)) };
  const allowed = fresh ? 0 : (target.dialErrorLimit ?? (hop.settings.number("connectionattempts") ?? 1) - 1);
  let system = target.jump?.system ?? false;
  let busy = 0;
  for (let failed = 0; ; ) {
    try {
      return await attempt(hop, system, options);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (error.kind === "unsupported" && !system) {
        system = true;
      } else if (error.kind === "busy" && busy < BUSY_RETRIES) {
        await sleep(100 * 2 ** busy++ * (1 + Math.random()), undefined, { signal });
      } else if (error.kind !== "dial" && error.kind !== "busy") {
        throw error;
      } else if (failed++ === allowed) {
        const tries = failed > 1 ? `, after ${failed} tries` : "";
        throw new Failure("dial", target.jump ? error.message : `${error.message}${tries}. ${DIAL_ADVICE}`);
      } else {
        notify(`${error.message}; ${describeWait(hop, failed, allowed)}`);
        await sleep(pauseSeconds(failed) * 1000, undefined, { signal });
      }
    }
  }
}

async function attempt(hop: Hop, system: boolean, { jumpTo, signal }: DialOptions): Promise<Link> {
  // An agent answers one caller at a time, and lets only so many wait.
  const means = system ? undefined : await preparations(gatherMeans, hop);
  const jump = jumpHost(hop, means === undefined);
  const via = jump && (await jumpTo(jump).catch((error: unknown) => blame(jump, error)));

  const server = jump ? JSON.stringify(jump) : addressOf(hop);
  const limit = remember(serverLogins, server, () => pLimit(LOGINS_PER_SERVER));
  return limit(allLogins, (): Promise<Link> => {
    signal.throwIfAborted();
    if (via instanceof SystemLink) return startMaster(hop, via);
    return means ? logIn(hop, means, via instanceof Ssh2Link ? via : undefined) : startMaster(hop, undefined);
  });
}

function jumpHost({ target, settings }: Hop, system: boolean): Target | undefined {
  const { proxy, jump, sshConfig, hostKeyPolicy, perDialTimeout } = target;
  const depth = (jump?.depth ?? 0) + 1;
  const shared = { sshConfig, hostKeyPolicy, perDialTimeout };
  if (proxy) return { ...shared, ...proxy, jump: { after: [], depth, system } };

  const chain = jump?.after.length ? jump.after : settings.get("proxyjump")?.split(",");
  if (chain === undefined) return undefined;
  if (depth > LONGEST_JUMP_CHAIN)
    throw new Failure("other", "ProxyJump goes in a circle. Correct the SSH configuration.");
  const last = parseConnection(settings.expand(chain[chain.length - 1]));
  return { ...shared, ...last, jump: { after: chain.slice(0, -1), depth, system } };
}

function blame(jump: Target, error: unknown): never {
  if (!(error instanceof Failure) || error.message.startsWith("jump host ")) throw error;
  throw new Failure(error.kind, `jump host ${jump.host}: ${error.message}`);
}

function pauseSeconds(failed: number): number {
  return Math.min(5, 0.25 * 2 ** failed);
}

function describeWait(hop: Hop, failed: number, allowed: number): string {
  if (allowed < 0) return `try ${failed + 1} follows, with no limit`;
  const seconds = (allowed - failed + 1) * (pauseSeconds(allowed) + dialSeconds(hop));
  return `try ${failed + 1} of ${allowed + 1} follows, giving up within ${Math.ceil(seconds)} s`;
}
