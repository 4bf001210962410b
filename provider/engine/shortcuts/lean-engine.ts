// Spares each start of the engine the work that nobody would look at.

import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import type { PulumiCommand as Command } from "@pulumi/pulumi/automation/index.js";
import { findCacheFolder } from "../../common/index.js";
import { sha256Of } from "../../plan/index.js";
import { isService } from "../backend-url.js";
import type { Project } from "../types.js";
import { pulumiHome } from "./credentials.js";
import { shortcutsAllowed } from "./switch.js";

/** What to add to the engine's environment. */
export function leanEngine(
  project: Project,
  environment: Record<string, string>,
  scratch: string,
): Record<string, string> {
  if (!shortcutsAllowed()) return {};
  // The engine lives for a second, and would spend a third of its start collecting garbage.
  const lean: Record<string, string> = process.env.GOGC || process.env.GOMEMLIMIT ? {} : { GOGC: "400" };
  // With a service, the engine may have to save a renewed token in its home.
  if (isService(project.backend)) return lean;
  return {
    ...lean,
    PULUMI_HOME: withoutLogs(environment.PULUMI_HOME ?? pulumiHome(project.folder), join(scratch, "home")),
  };
}

/** The engine writes a debugging log of every step into its home, and does without if `logs` is no folder. */
function withoutLogs(home: string, copy: string): string {
  let names: string[] = [];
  try {
    names = readdirSync(home);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") return home;
  }
  mkdirSync(copy);
  writeFileSync(join(copy, "logs"), "");
  for (const name of names) if (name !== "logs") symlinkSync(join(home, name), join(copy, name));
  return copy;
}

type Commands = Pick<typeof import("@pulumi/pulumi/automation/index.js"), "PulumiCommand">;

/** The SDK starts the engine to check its version. Once it has accepted this very program, that need not be repeated. */
export async function findCommand({ PulumiCommand }: Commands): Promise<Command> {
  const file = shortcutsAllowed() ? versionFile() : undefined;
  const known = file && existsSync(file) && readFileSync(file, "utf8");
  const { parse } = createRequire(require.resolve("@pulumi/pulumi/package.json"))("semver");
  if (known && parse(known)) return Reflect.construct(PulumiCommand, ["pulumi", parse(known)]);
  const command = await PulumiCommand.get();
  if (file && command.version) writeFileSync(file, String(command.version), { mode: 0o600 });
  return command;
}

/** A small file may be a version manager's script, which stays the same while the engine changes. */
function versionFile(): string | undefined {
  const folder = findCacheFolder();
  const paths = (process.env.PATH ?? "").split(delimiter).map((each) => join(each, "pulumi"));
  const path = paths.find((each) => existsSync(each));
  const status = path === undefined ? undefined : statSync(path);
  if (!folder || !path || !status || status.size < 50_000_000) return undefined;
  const sdk = require("@pulumi/pulumi/package.json").version;
  return join(
    folder,
    `engine-${sha256Of(`${realpathSync(path)} ${status.ino} ${status.size} ${status.ctimeMs} ${sdk}`)}`,
  );
}
