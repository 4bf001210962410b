// Surveys and transactions on one machine, as POSIX sh from sh/.

import { remember } from "../common/index.js";
import type { Transport } from "../transport/types.js";
import { ShellHost } from "./shell-host.js";
import type { Host } from "./types.js";

export { newRunId } from "./ids.js";
export { OutcomeUnknown } from "./rounds.js";
export { isSettled } from "./survey.js";

const hosts = new WeakMap<Transport, Map<string, Host>>();

/** The host that a transport reaches, called `name` in messages. The same two give the same Host, whose calls merge. */
export function openHost(transport: Transport, name: string): Host {
  const named = remember(hosts, transport, () => new Map<string, Host>());
  return remember(named, name, () => new ShellHost({ transport, name }));
}
