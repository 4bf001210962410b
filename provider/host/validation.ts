// Fills in the user's `validate` command.

import { quote } from "../transport/index.js";

/** Puts a path for each `%s` so that it stays text, whatever quotes are open there. `%%s` is a plain `%s`. */
export function withPath(command: string, path: string): string {
  let open = "";
  let escaped = false;
  return command.replace(/%%s|%s|./gs, (token) => {
    const literal = escaped;
    escaped = !literal && token === "\\" && open !== "'";
    if (token === "%%s") return "%s";
    if (token === "%s") return `${open}${quote(path)}${open}`;
    if (!literal && token === open) open = "";
    else if (!literal && open === "" && (token === "'" || token === '"')) open = token;
    return token;
  });
}
