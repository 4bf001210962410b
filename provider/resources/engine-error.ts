// The errors that the provider gives the engine.

import { describeError, report } from "./command-channel.js";
import { type Outputs, PROVIDER_STUB } from "./state.js";

const told = new Set<string>();

/**
 * An error in the shape that the SDK's provider server passes on. It prints `${error}: ${error.stack}` for a failed
 * read or delete, so both are kept short. With `partial`, the engine stores that state and retries at the next `up`.
 */
export function engineError(host: string, errors: unknown[], partial?: { id: string; outputs: Outputs }): Error {
  const described = errors.map(describeError);
  report({ host, changed: [], warnings: [], errors: described });

  // Every file of a dead host fails alike, and once is enough.
  const whole = described.map(({ message }) => message).join("\n");
  const message = whole === "" || told.has(whole) ? `${host}: left as it is, after the other failure` : whole;
  told.add(whole);
  const state = partial && {
    id: partial.id,
    properties: { ...partial.outputs, __provider: PROVIDER_STUB },
    reasons: [message],
  };
  return Object.assign(new Error(message), { stack: "failed", toString: (): string => host }, state);
}
