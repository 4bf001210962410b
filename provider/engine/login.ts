import { readLogin } from "./shortcuts/credentials.js";

/** The backend that the user is logged in to, if any. */
export async function findLogin(folder: string): Promise<string | undefined> {
  return (readLogin() ?? (await askForLogin(folder))).backend;
}

export async function askForLogin(folder: string): Promise<{ backend?: string }> {
  const { execa } = await import("execa");
  const options = { cwd: folder, env: { PULUMI_SKIP_UPDATE_CHECK: "true" }, reject: false };
  const { stdout, failed } = await execa("pulumi", ["whoami", "--json", "--non-interactive"], options);
  return failed ? {} : { backend: JSON.parse(stdout).url };
}
