import { dirname } from "node:path";
import { ExitCode, resolveLocal, TmplError } from "../common/index.js";
import type { Log } from "../common/types.js";
import { Problems, statusOf } from "../config/index.js";
import type { Playbook } from "../inventory/types.js";
import { TemplateRepository } from "../render/index.js";
import type { Settings } from "./types.js";

export type PlaybookSettings = Partial<
  Pick<Settings, "config" | "baseDir" | "vault" | "vars" | "extraVars" | "secrets">
>;

/** The configuration, as an inventory needs it. Its mistakes are reported when it is rendered. */
export function playbookOf(
  { config, baseDir, vault, vars = {}, extraVars, secrets }: PlaybookSettings,
  log: Log,
): Playbook | undefined {
  const path = config === undefined ? undefined : resolveLocal(".", config);
  const status = path && new Problems().attempt(() => statusOf(path, ExitCode.usage));
  if (!path || !status) return undefined;
  const repository = new TemplateRepository({ config: path, baseDir, vault, log });
  const probe = (): never => {
    throw new TmplError(ExitCode.config, "A variable of the connection cannot depend on the host's facts.");
  };
  return {
    folder: baseDir === undefined ? (status.isDirectory() ? path : dirname(path)) : resolveLocal(".", baseDir),
    isInDialect: (host) => new Problems().attempt(() => repository.isAnsible(host)) ?? false,
    evaluate: (target, name) =>
      repository.evaluateSetting(name, {
        ...target,
        extraVars,
        codeVars: [vars],
        secretVars: secrets?.keysOf(vars),
        secretValues: [...(secrets?.values ?? [])],
        lookUpSecret: secrets?.lookUp,
        probe,
      }),
  };
}
