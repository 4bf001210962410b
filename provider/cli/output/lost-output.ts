/** For help and completion, which are printed without a `Terminal`. A reader such as `head` may leave early. */
export function watchForLostOutput(): void {
  process.stdout.on("error", ({ code, message }: NodeJS.ErrnoException) => {
    const hasTerminal = process.stdout.listenerCount("error") > 1;
    if (code === "EPIPE" || hasTerminal) return;
    process.stderr.write(`error: Cannot write to standard output: ${message}\n`);
    process.exitCode ||= 1;
  });
}
