import type { FileSettings } from "../plan/types.js";

/** `user`, `user:group`, `user:` or `:group`, by names or ids. */
export const ownerPattern = /^(?:[^:\0\n]+(?::[^:\0\n]*)?|:[^:\0\n]+)$/;

/** Splits what chown(1) takes. A dot belongs to the name, as it does for chown when such a user exists. */
export function parseOwner(text: string): Pick<FileSettings, "owner" | "group" | "loginGroup"> {
  const [owner, group] = text.split(":");
  return { ...(owner && { owner }), ...(group && { group }), ...(group === "" && { loginGroup: true }) };
}
