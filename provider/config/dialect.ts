// What `dialect: ansible` changes in the reading of the YAML. What it changes in templates is in `render/ansible/`.

import { join } from "node:path";
import { Dict } from "../python/index.js";
import { ansibleSetting } from "./ansible-cfg.js";
import type { Reader } from "./reader.js";
import { ansibleSearchPath } from "./search-path.js";

/** Jinja's settings that Ansible's template task does not have. */
export const FIXED_SETTINGS = ["undefined", "keep_trailing_newline", "autoescape"];

/** The settings by which Ansible would give templates other variables, each with the value that we behave as. */
const ASSUMED: [key: string, usual: string, spellings?: RegExp][] = [
  ["hash_behaviour", "replace"],
  ["private_role_vars", "false", /^(?:false|f|no|n|off|0)$/i],
  [
    "precedence",
    "all_inventory,groups_inventory,all_plugins_inventory,all_plugins_play,groups_plugins_inventory,groups_plugins_play",
  ],
];

/** Any other value of `dialect` is only a variable. */
export function asksForAnsible(keys: Dict): boolean {
  return keys.get("dialect") === "ansible";
}

/** Where sources are looked for. Ansible would not look in the other subfolder, so that comes last. */
export function sourceFolders(roles: string[], baseDir: string, subfolder: "templates" | "files"): string[] {
  const folders = ansibleSearchPath(roles, baseDir);
  const other = subfolder === "files" ? "templates" : "files";
  return [
    ...folders.flatMap((folder) => [join(folder, subfolder), folder]),
    ...[...roles.slice(0, 1), baseDir].map((folder) => join(folder, other)),
  ];
}

/** `map` may have a `jinja` map. */
export function warnOfFixedSettings(map: Dict, { documents, problems }: Reader): void {
  const jinja = map.get("jinja");
  for (const key of jinja instanceof Dict ? FIXED_SETTINGS.filter((each) => jinja.has(each)) : []) {
    problems.warn(documents.placeOf(jinja ?? null, key), `"${key}" has no effect under "dialect: ansible". Remove it.`);
  }
}

export function checkRoleDialect(role: Dict, isAnsible: boolean, { documents, problems }: Reader): void {
  if (!role.has("dialect") || (isAnsible && asksForAnsible(role))) return;
  const message = asksForAnsible(role)
    ? `this role needs "dialect: ansible" at the top of the host's own YAML file too.`
    : `a role's "dialect" can only be "ansible".`;
  problems.fail(documents.placeOf(role, "dialect"), message);
}

export function checkAnsibleSettings(keys: Dict, baseDir: string, { documents, problems }: Reader): void {
  for (const [key, usual, spellings] of ASSUMED) {
    const setting = ansibleSetting(key, baseDir);
    if (!setting || setting.value.replace(/\s/g, "") === usual || spellings?.test(setting.value)) continue;
    problems.fail(
      documents.placeOf(keys, "dialect"),
      `${setting.origin} sets Ansible's ${key}, which is not supported. ` +
        `If your variables do not rely on it, set ANSIBLE_${key.toUpperCase()}=${usual}.`,
    );
  }
}
