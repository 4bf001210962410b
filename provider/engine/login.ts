import { ExitCode, TmplError } from "../common/index.js";
import { runPulumi } from "./command.js";
import { userEnvironment } from "./environment.js";
import { complaintOf } from "./failure.js";
import { requireEngine } from "./install.js";
import { mayHoldLogin, readLogin } from "./shortcuts/credentials.js";

/** The backend that the user is logged in to, if any. */
export async function findLogin(folder: string): Promise<string | undefined> {
  return (readLogin(folder) ?? (await askForLogin(folder))).backend;
}

/** A login that does not work is an error. Taken for none, it would lead to another state, in silence. */
export async function askForLogin(folder: string): Promise<{ backend?: string }> {
  await requireEngine(async () => false);
  const place = { folder, environment: userEnvironment(folder) };
  const { stdout, stderr, failed } = await runPulumi(place, ["whoami", "--json"]);
  if (!failed) return { backend: JSON.parse(stdout).url };
  // The engine says the same of a login that has expired.
  if (/requires logging in|PULUMI_ACCESS_TOKEN must be set/.test(stderr) && !mayHoldLogin(folder)) return {};
  const complaint = complaintOf(stderr).replace(/(:\/\/[^\s:/]*:)\S+@/g, "$1****@");
  throw new TmplError(
    ExitCode.engine,
    `Pulumi cannot tell which backend you are logged in to: ${complaint}\n` +
      'Run "pulumi login", or name the state with --backend or --state.',
  );
}
