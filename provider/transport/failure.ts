/**
 * What may be done after a failure.
 * - `dial`: nobody answered, so the host may still be booting.
 * - `busy`: the server hung up before any login, as sshd does when too many are pending.
 * - `refused`: a credential was turned down, and offering it again could lock the account.
 * - `unsupported`: ssh2 cannot talk to this server, but the system's ssh may.
 * - `lost`: a link that worked has died.
 * - `other`: only the user can help.
 */
type FailureKind = "dial" | "busy" | "refused" | "unsupported" | "lost" | "other";

/** A reason and a remedy, to which the transport adds the host's name. */
export class Failure extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(message);
  }
}

/** Turns what a server or a program said into one short line that is safe on a terminal. */
export function excerpt(output: string): string {
  const lines = output.split("\n").map((line) =>
    line
      .replace(/\p{Cc}/gu, " ")
      .trim()
      .replace(/\.$/, ""),
  );
  return [...new Set(lines.filter(Boolean))].slice(-3).join("; ").slice(-400);
}
