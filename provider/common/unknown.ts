import { isPlainObject } from "./collections.js";

/** How the engine's protocol spells a value that a preview does not know yet. */
export const UNKNOWN = "04da6b54-80e4-46f7-96ec-b56ff0331ba9";

export function holdsUnknown(value: unknown): boolean {
  if (Array.isArray(value) || isPlainObject(value)) return Object.values(value).some(holdsUnknown);
  return value === UNKNOWN;
}
