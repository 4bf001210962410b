/** The command's exit codes. 1 to 11 are tmpl's. */
export const ExitCode = {
  general: 1,
  usage: 2,
  yaml: 3,
  config: 4,
  engine: 5,
  lib: 6,
  mapping: 7,
  render: 8,
  write: 9,
  metadata: 10,
  stdin: 11,
  unreachable: 12,
  service: 13,
  differences: 20,
} as const;

export type ExitCode = (typeof ExitCode)[keyof typeof ExitCode];

/**
 * A failure that the user can act on, shown without a stack trace.
 * The message says where, what, and what to do, and never holds a secret.
 */
export class TmplError extends Error {
  override name = "TmplError";

  constructor(
    readonly exitCode: ExitCode,
    message: string,
  ) {
    super(message);
  }
}

/** Reports several mistakes as one, each once, with the exit code of the earliest stage that failed. */
export function combineErrors(errors: readonly TmplError[]): TmplError {
  if (errors.length === 1) return errors[0];
  const [exitCode = ExitCode.general] = errors.map((error) => error.exitCode).sort((a, b) => a - b);
  return new TmplError(exitCode, [...new Set(errors.map((error) => error.message))].join("\n"));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** `Promise.all`, except that it waits for every mistake and reports them together. */
export async function settleAll<Value>(work: readonly Promise<Value>[]): Promise<Value[]> {
  const results = await Promise.allSettled(work);
  const errors = results.flatMap((result) => (result.status === "rejected" ? [result.reason] : []));
  if (errors.length > 0) throw errors.find((error) => !(error instanceof TmplError)) ?? combineErrors(errors);
  return results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
}

export function exitCodeOf(error: unknown): ExitCode {
  return error instanceof TmplError ? error.exitCode : ExitCode.general;
}
