// Finds a role by its name, where Ansible would look.

import { realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expandHome } from "../../common/index.js";
import { ansibleSetting, readText } from "../../config/index.js";
import { kindAt } from "./files.js";

/** `base` is the playbook's folder, and `beside` that of the role which names this one. */
export function findRole(name: string, base: string, beside?: string): string | undefined {
  const [, space, collection, role] = /^(\w+)\.(\w+)\.(\w+)$/.exec(name) ?? [];
  const own = /^(.*)\/ansible_collections\//.exec(beside ?? base)?.[1] ?? [];
  const collections = [
    own,
    join(base, "collections"),
    setting(base, "collections_path", "~/.ansible/collections"),
  ].flat();
  const inCollections = role
    ? collections.map((path) => join(path, "ansible_collections", space, collection, "roles", role))
    : [];
  const siblings = beside ? [dirname(beside)] : [];
  const isInCollection = beside !== undefined && kindAt(join(beside, "../../galaxy.yml")) !== undefined;
  const folders = [
    ...(own.length > 0 || isInCollection ? siblings : []),
    join(base, "roles"),
    ...setting(base, "roles_path", "~/.ansible/roles:/usr/share/ansible/roles:/etc/ansible/roles"),
    ...siblings,
    base,
  ];
  const candidates = [...inCollections, ...folders.map((folder) => resolve(folder, expandHome(name)))];
  if (role && beside && isInCollection && namesCollection(beside, space, collection))
    candidates.push(join(beside, "..", role));
  const found = candidates.find((path) => kindAt(path) === "folder");
  return found && realpathSync(found);
}

function namesCollection(role: string, space: string, collection: string): boolean {
  const text = readText(join(role, "../../galaxy.yml"));
  return [`namespace: ["']?${space}`, `name: ["']?${collection}`].every((line) =>
    new RegExp(`^${line}\\b`, "m").test(text),
  );
}

/** A list of folders. Earlier releases of Ansible wrote the key with an `s`. */
function setting(base: string, key: string, fallback: string): string[] {
  const { value = fallback, folder = "." } = ansibleSetting(key, base) ?? ansibleSetting(`${key}s`, base) ?? {};
  return value.split(":").map((path) => resolve(folder, expandHome(path.trim())));
}
