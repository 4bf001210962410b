// Outside the dialect, notices what was written for Ansible and would come out wrong without a word.

import { isPlainObject } from "../../common/index.js";
import { Decrypted } from "../../config/index.js";
import { HEADER } from "../../jinja/index.js";
import { Dict } from "../../python/index.js";
import type { Scope } from "../scope.js";

const REMEDY = `If this was written for Ansible, set "dialect: ansible".`;

/** They hold our own entries, or the values of every host. */
const UNEXAMINED = ["files", "templates", "include", "deploy", "jinja", "hostvars", "groups"];

const namesByValue = new WeakMap<object, string[]>();

export function hintAtHeader(label: string, text: string): string | undefined {
  return text.startsWith(HEADER)
    ? `${label}: its first line, ${HEADER}, is printed and not obeyed. ${REMEDY}`
    : undefined;
}

export function hintAtValue(name: string, value: unknown, scope: Scope): string | undefined {
  const inner = UNEXAMINED.includes(name) ? [] : namesIn(value);
  const defined = inner.length > 0 ? scope.names() : [];
  if (!inner.some((each) => defined.includes(each) || each.startsWith("ansible_"))) return undefined;
  const place = scope.origins(name)[0]?.place;
  return `${place ? `${place}: ` : ""}"${name}" has {{ }} with a variable in it, and is used as it is written. ${REMEDY}`;
}

/** The words between `{{` and `}}` that could be variables, at any depth. */
function namesIn(value: unknown): string[] {
  if (typeof value === "string") {
    const tags = value.includes("{{") ? (value.match(/\{\{(?:(?!\{\{).)*?\}\}/gs) ?? []) : [];
    return tags.flatMap((tag) => tag.replace(/'[^']*'|"[^"]*"|\| *\w+/g, "").match(/(?<![\w.$])[a-z_]\w*/gi) ?? []);
  }
  if (value instanceof Decrypted) return namesIn(value.open());
  if (typeof value !== "object" || value === null) return [];
  const known = namesByValue.get(value);
  if (known) return known;
  // A value from code may hold itself.
  namesByValue.set(value, []);
  const items =
    value instanceof Dict
      ? value.values()
      : Array.isArray(value)
        ? value
        : isPlainObject(value)
          ? Object.values(value)
          : [];
  const names = [...new Set(items.flatMap(namesIn))];
  namesByValue.set(value, names);
  return names;
}
