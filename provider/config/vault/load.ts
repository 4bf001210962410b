import { Dict, type LoadedYaml, loadYaml, type Value, YamlError } from "../../python/index.js";
import { replaceNested } from "../nested.js";
import { Decrypted, Encrypted, Unsafe } from "./values.js";
import type { FileText, Vault } from "./vault.js";

export const UNSAFE_TAG = "!unsafe";
const TAGS = [UNSAFE_TAG, "!vault", "!vault-encrypted"];

/**
 * Loads YAML with Ansible's tags, whose texts become `Wrapped`. With no `vault`, a `!vault` value stays the text that it
 * is. Throws a `YamlError`. Neither that nor a warning quotes anything of an encrypted file.
 */
export function loadTagged({ text, isEncrypted }: FileText, path: string, vault?: Vault): LoadedYaml {
  try {
    const yaml = loadYaml(text, {
      ignoredTags: TAGS,
      wrap: (item, { tag, line, column }, hasOwnTag) => {
        if (tag === UNSAFE_TAG) return new Unsafe(item, hasOwnTag);
        return vault ? new Encrypted(item, `${path}:${line}:${column}`, vault) : item;
      },
    });
    if (vault?.hasPassword && /^\s*\{.*"__ansible_vault"/s.test(text)) wrapJsonValues(yaml.value, path, vault);
    if (!isEncrypted) return yaml;
    const reason = "a key is repeated, and its last value counts";
    return { ...yaml, warnings: yaml.warnings.map((warning) => ({ ...warning, reason })) };
  } catch (error) {
    if (!isEncrypted || !(error instanceof YamlError)) throw error;
    throw new YamlError("once decrypted, this is not valid YAML. Look at it with ansible-vault edit", error);
  }
}

/** Makes each variable of an encrypted file secret. The map stays the one whose places are known. */
export function markDecrypted(variables: Dict): void {
  for (const [name, value] of variables) variables.set(name, new Decrypted(value));
}

/** JSON has no tags, so `ansible-inventory --list` writes `{"__ansible_vault": "…"}`. */
function wrapJsonValues(root: Value, path: string, vault: Vault): void {
  replaceNested(root, (item) => {
    const text = item instanceof Dict && item.size === 1 ? item.get("__ansible_vault") : undefined;
    return typeof text === "string" ? new Encrypted(text, path, vault) : item;
  });
}
