// How the engine's protocol spells secret values. Kept apart from the SDK, which is slow to load.
import { isPlainObject, mapValues } from "../common/index.js";

export const SIGNATURE_KEY = "4dabf18193072939515e22adb298388d";
export const SECRET_SIGNATURE = "1b47061264138c4ac30d75fd1eb44270";

/** Marks a value for the engine to hide and encrypt. The provider gets it back plain, so its type stays. */
export function seal<Value>(value: Value): Value {
  return (value === undefined ? value : { [SIGNATURE_KEY]: SECRET_SIGNATURE, value }) as Value;
}

export function isSealed(value: unknown): value is { value?: unknown; plaintext?: string } {
  return isPlainObject(value) && value[SIGNATURE_KEY] === SECRET_SIGNATURE;
}

/** Seals each string, at any depth, that the test picks. */
export function sealStrings<Value>(value: Value, isSecret: (text: string, key: string) => boolean): Value {
  if (!isPlainObject(value) || isSealed(value)) return value;
  return mapValues(value, (item, key) =>
    typeof item === "string" && isSecret(item, key) ? seal(item) : sealStrings(item, isSecret),
  ) as Value;
}

/** Replaces each secret, as `seal` or an exported state spells it, with what `open` makes of its value. */
export function mapSecrets<Value>(value: Value, open: (secret: unknown) => unknown): Value {
  if (isSealed(value)) return open(value.plaintext === undefined ? value.value : JSON.parse(value.plaintext)) as Value;
  if (Array.isArray(value)) return value.map((item) => mapSecrets(item, open)) as Value;
  return isPlainObject(value) ? (mapValues(value, (item) => mapSecrets(item, open)) as Value) : value;
}

export function unseal<Value>(value: Value): Value {
  return mapSecrets(value, unseal);
}
