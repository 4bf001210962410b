import type { Place } from "./types.js";

/** Runs the `pulumi` that is on the PATH to its end, with no terminal. */
export async function runPulumi(
  { folder, environment }: Place,
  args: string[],
  input = "",
): Promise<{ stdout: string; stderr: string; failed: boolean }> {
  const { execa } = await import("execa");
  const { stdout, stderr, failed, shortMessage } = await execa("pulumi", [...args, "--non-interactive"], {
    cwd: folder,
    env: environment,
    input,
    maxBuffer: Number.POSITIVE_INFINITY,
    reject: false,
  });
  return { stdout, stderr: stderr || shortMessage || "", failed };
}
