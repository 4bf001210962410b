// The client's side of try-sudo.sh.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Dialogue, newMarker } from "./dialogue.js";
import { STEP_TIMEOUT_MS } from "./link.js";
import { quote } from "./quote.js";
import { runScript } from "./script.js";

interface Trial {
  /** `unanswered`: sudo asked once more than we could answer, and was stopped before that could count. */
  outcome: "passed" | "unanswered" | "refused";
  /** What sudo said. */
  said: string;
}

/** Tries sudo with a password, which PAM counts as one attempt at most, or without, which it does not count. */
export async function trySudo(dialogue: Dialogue, user: string, password?: string): Promise<Trial> {
  const answers = password === undefined ? [] : [password];
  const settings = `marker=${newMarker()} user=${quote(user)} answers=${answers.length}`;
  const script = `${settings}\n${readFileSync(join(__dirname, "try-sudo.sh"), "utf8")}`;
  const input = [Buffer.from(["", ...answers, ""].join("\n"))];
  const { stdout } = await runScript(dialogue, script, { input, idleTimeoutMs: STEP_TIMEOUT_MS });
  const [asked, status, ...lines] = stdout.toString().split("\n");
  // This is how sudo-rs ends a prompt.
  const said = lines.join("\n").replace(/^\] [^:\n]*:/gm, "");
  if (status === "0") return { outcome: "passed", said };
  return { outcome: Number(asked) > answers.length ? "unanswered" : "refused", said };
}
