// What an inventory means in Ansible's dialect: more `group_vars/` and `host_vars/`, and connections that are templates.

import { realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { ExitCode, expandHome } from "../common/index.js";
import { Decrypted, statusOf } from "../config/index.js";
import type { Value } from "../python/index.js";
import { isConnectionVariable } from "./connection.js";
import type { Variables } from "./inventory.js";
import type { Playbook, Target } from "./types.js";

/** Whether the playbook's folder has variables that the inventory has not brought already. */
export function hasOwnVariables({ folder }: Playbook, inventory: string | undefined): boolean {
  const isFolder = (path: string): boolean => statusOf(path, ExitCode.config)?.isDirectory() ?? false;
  if (!["group_vars", "host_vars"].some((name) => isFolder(join(folder, name)))) return false;
  const path = inventory === undefined ? undefined : expandHome(inventory);
  return path === undefined || realpathSync(isFolder(path) ? path : dirname(path)) !== realpathSync(folder);
}

/** Replaces each variable of the connection that is a template with what it gives. */
export async function evaluateConnection(
  own: Variables,
  target: Omit<Target, "connection">,
  playbook: Playbook,
): Promise<void> {
  const names = [...own]
    .filter(([name, value]) => isConnectionVariable(name) && isTemplate(value))
    .map(([name]) => name);
  if (names.length === 0 || !playbook.isInDialect(target.name)) return;
  // Only these templates see the credentials, as in `ansible_become_password: "{{ ansible_password }}"`.
  const vars = { ...Object.fromEntries(own), ...target.vars };
  for (const name of names) own.set(name, await playbook.evaluate({ ...target, vars }, name));
}

function isTemplate(value: Value): boolean {
  return value instanceof Decrypted ? isTemplate(value.open()) : typeof value === "string" && /\{[{%]/.test(value);
}
