import { ExitCode, TmplError } from "../common/index.js";
import type { Rollout } from "../config/types.js";
import type { RenderedHost } from "./types.js";

/**
 * The order in which hosts change. Only one whose files change can be a canary, so those that `isIdle` picks go with
 * the last wave. A program cannot tell which they are.
 */
export function planWaves<Host extends RenderedHost>(
  hosts: Host[],
  isIdle: (host: Host) => boolean = () => false,
): Host[][] {
  const declared = hosts.map(({ host, declaration }) => host.settings.rollout ?? declaration.rollout).find(Boolean);
  const changing = hosts.filter((host) => !isIdle(host));
  const waves = splitWaves(changing, { ...declared, ...hosts[0]?.host.settings.rolloutOverrides });
  const last = [...(waves.pop() ?? []), ...hosts.filter(isIdle)];
  return [...waves, last];
}

/** Splits hosts, in order, into the canary and the batches after it. No wave is empty. */
export function splitWaves<T>(items: readonly T[], rollout: Rollout = {}): T[][] {
  const canary = countHosts("canary", rollout.canary, items.length) ?? 0;
  const batch = countHosts("batch", rollout.batch, items.length) ?? items.length;
  const waves = [items.slice(0, canary)];
  for (let start = canary; start < items.length; start += batch) waves.push(items.slice(start, start + batch));
  return waves.filter((wave) => wave.length > 0);
}

// A share is of all the hosts. It rounds down, so that no more are at risk than was asked, but not to nothing.
function countHosts(key: keyof Rollout, size: number | string | undefined, total: number): number | undefined {
  if (size === undefined || size === null) return undefined;
  const [, count, share] = /^(?:(\d+)|(\d+(?:\.\d+)?) ?%)$/.exec(String(size).trim()) ?? [];
  const amount = Number(count ?? share);
  if (amount === 0 && key === "canary") return 0;
  if (amount > 0 && count !== undefined) return amount;
  if (amount > 0 && amount <= 100) return Math.max(1, Math.floor((total * amount) / 100));
  throw new TmplError(
    ExitCode.config,
    `rollout.${key} is ${JSON.stringify(size)}. Give a number of hosts, such as 2, or a share, such as "25%".`,
  );
}
