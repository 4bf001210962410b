// Reads the items of `include` that are maps. Which of them a host gets is decided in composition.ts.

import { Dict, textOf } from "../python/index.js";
import { type Conditions, readConditions, readVariables, refuseKey } from "./common-keys.js";
import { describeKind } from "./documents.js";
import { type Field, fieldsOf } from "./field.js";
import type { Reader } from "./reader.js";

export const INCLUSION_FORMS = ["path", "defaults", "vars", "role"] as const;

export interface Inclusion {
  form: (typeof INCLUSION_FORMS)[number];
  path: Field;
  /** Where the path starts: the folder of the file that names it. */
  folder: string;
  when: Conditions;
  /** Of `vars`, in place of a path. */
  values?: Dict;
  /** They are evaluated with what is known at this point, and not where they are read. */
  isOnce?: boolean;
  /** Of a role. */
  arguments: Map<string, Field>;
}

/** Nothing, if it has a mistake that leaves its meaning open. */
export function readInclusion(
  map: Dict,
  place: () => string,
  folder: string,
  { documents, problems }: Reader,
): Inclusion | undefined {
  const fields = new Map(fieldsOf(map, documents).map((field) => [field.name, field]));
  const forms = INCLUSION_FORMS.filter((form) => fields.has(form) && !(form === "vars" && fields.has("role")));
  const isMap = forms[0] === "vars" && fields.get("vars")?.value instanceof Dict;
  for (const field of fields.values()) {
    const known: string[] = [...INCLUSION_FORMS, "when", ...(isMap ? ["once"] : [])];
    if (!known.includes(field.name)) refuseKey(field, known, problems, hintFor(field.name, fields.has("role")));
  }
  if (forms.length !== 1) {
    const found = forms.length === 0 ? "" : `, not "${forms.join('" and "')}"`;
    problems.fail(place(), `a map in "include" needs one of "path", "defaults", "vars" and "role"${found}.`);
    return undefined;
  }
  const [form] = forms;
  const path = fields.get(form) as Field;
  const when = readConditions(fields.get("when"), problems);
  if (path.value instanceof Dict && isMap) {
    const once = fields.get("once");
    if (once && typeof once.value !== "boolean") problems.fail(once.place, `"once" must be true or false.`);
    return { form, path, folder, when, values: path.value, isOnce: once?.value === true, arguments: new Map() };
  }
  if (textOf(path.value)) {
    const given = readVariables(form === "role" ? fields.get("vars") : undefined, problems);
    return { form, path, folder, when, arguments: given };
  }
  problems.fail(path.place, `"${form}" must be a path, not ${describeKind(path.value || null)}.`);
  return undefined;
}

/** The other forms bring only variables. */
export function bringsEntries({ form }: Inclusion): boolean {
  return form === "path" || form === "role";
}

function hintFor(key: string, isRole: boolean): string | undefined {
  if (key === "file") return 'Did you mean "path"?';
  if (key === "loop") return "An include has no loop. List it once for each use.";
  // A key that starts as "when" or "vars" does is more likely a misspelling of it.
  return isRole && !/^[wv]/.test(key) ? `A role's arguments go under "vars".` : undefined;
}
