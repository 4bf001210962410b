// Fills in the user's `validate` command.

import { quote } from "../transport/index.js";

/** What ends each kind of quote, substitution and subshell. */
const closers: Record<string, string> = { "'": "'", '"': '"', "`": "`", "$(": ")", "(": ")" };

/** Puts a path for each `%s` so that it stays text, whatever quotes are open there. `%%s` is a plain `%s`. */
export function withPath(command: string, path: string): string {
  /** The closers of all that is open, the innermost last. */
  const open: string[] = [];
  let escaped = false;
  return command.replace(/%%s|%s|\$\(|./gs, (token) => {
    const [inner, isLiteral] = [open.at(-1), escaped];
    escaped = !isLiteral && token === "\\" && inner !== "'";
    if (token === "%%s") return "%s";
    if (token === "%s") return quoteWithin(open, path);
    if (isLiteral) return token;
    if (token === inner) open.pop();
    else if (opens(token, inner)) open.push(closers[token]);
    return token;
  });
}

function opens(token: string, inner: string | undefined): boolean {
  if (inner === '"') return token === "$(" || token === "`";
  return inner !== "'" && token in closers;
}

function quoteWithin(open: string[], path: string): string {
  // Without quotes it is also right where we misjudge what is open, as in a here-document.
  if (/^[\w./-]+$/.test(path)) return path;
  const inner = open.at(-1);
  const mark = inner === "'" || inner === '"' ? inner : "";
  const word = mark + quote(path) + mark;
  // Between backquotes, the shell takes off one layer of backslashes before it reads any quote.
  return open.includes("`") ? word.replace(/[\\`]/g, "\\$&") : word;
}
