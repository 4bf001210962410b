// The variables of a host that comes from no inventory, in Ansible's dialect.

import { dirname } from "node:path";
import { resolveLocal } from "../../common/index.js";
import { selectTargets } from "../../inventory/index.js";
import type { RenderTarget, RepositoryOptions } from "../types.js";

/** `render` has no inventory. Its host is then the only one of a list, with the variables beside the YAML file. */
export async function withPlaybookVariables(
  target: RenderTarget,
  file: string,
  { baseDir = dirname(file), vault, log }: RepositoryOptions,
): Promise<RenderTarget> {
  if (Object.hasOwn(target.vars, "inventory_hostname")) return target;
  const playbook = { folder: resolveLocal(".", baseDir), isInDialect: () => true, evaluate: async () => null };
  const [{ vars, originsOf }] = (await selectTargets({ hosts: [target.name], playbook, vault, log })).selected;
  return { ...target, vars: { ...vars, ...target.vars }, originsOf };
}
