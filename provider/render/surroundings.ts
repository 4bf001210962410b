import type { Vault } from "../config/index.js";
import type { BlockingTasks } from "./blocking/index.js";
import type { CurrentFile } from "./current-file.js";
import type { Replay } from "./replay.js";
import type { Secrets } from "./secrets.js";

/** What a template's functions reach beyond their arguments. */
export interface Surroundings {
  readonly baseDir: string;
  readonly file: CurrentFile;
  readonly secrets: Secrets;
  /** Whoever puts what it decrypts into a template must make the file secret. */
  readonly vault: Vault;
  readonly replay: Replay;
  readonly tasks: BlockingTasks;
  /** The resolver's answers, which serve every host. */
  readonly resolved: Map<string, string>;
  /** Shows a value to the operator, unless it may hold a secret. */
  print(text: string): void;
  warn(message: string): void;
  /** Warns that the file will differ from run to run. */
  noteVarying(cause: string): void;
}
