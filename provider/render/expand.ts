// Decides one typed entry for one host: its `loop`, its `when` for each item, and its fields.

import { ExitCode, TmplError } from "../common/index.js";
import { Problems, type TypedEntry } from "../config/index.js";
import type { Draft } from "./drafts.js";
import type { FieldReader } from "./fields.js";
import type { Binding, Scope } from "./scope.js";

/** Makes new drafts for one item, from its values. It may throw a `TmplError`. */
type Build = (values: Record<string, unknown>) => Draft[];

const MOST_MISTAKES = 10;

export function expandEntry(
  entry: TypedEntry,
  outer: Scope,
  fields: FieldReader,
  build: Build,
  problems: Problems,
): Draft[] {
  if (entry.when.includes(false)) return [];
  const withVariables = (scope: Scope): Scope =>
    entry.variables.size === 0 ? scope : scope.withLocal(fields.layer(entry.variables, scope));
  const expand = (scope: Scope, found: Problems): Draft[] => {
    if (!found.attempt(() => fields.holds(entry.when, scope))) return [];
    // On Node 20, adding keys to a copy made by `...` is slow.
    const values = Object.assign({}, entry.fixed);
    for (const field of entry.templated)
      values[field.name] = found.attempt(() => entry.accept(field, fields.plain(field, scope)));
    const drafts = found.attempt(() => build(values)) ?? [];
    for (const draft of drafts) draft.scope = scope;
    return drafts;
  };
  const { loop, itemName } = entry;
  if (!loop) return expand(withVariables(outer), problems);

  const failure = new Problems();
  const items = failure.attempt(() => fields.items(loop, withVariables(outer)));
  // A host that has no use for the entry need not have the loop's variable.
  const isSkipped = (): boolean =>
    new Problems().attempt(() => fields.holds(entry.when, withVariables(outer.withItem(itemName, noItem)))) === false;
  if (!items && !isSkipped()) problems.add(failure);

  const mistakes = new ItemMistakes(problems);
  return (items ?? []).flatMap((binding, index) => {
    const found = new Problems();
    const drafts = expand(withVariables(outer.withItem(itemName, () => binding)), found);
    mistakes.add(found, index + 1);
    for (const draft of drafts) draft.item = index + 1;
    return drafts;
  });
}

function noItem(): Binding {
  throw new TmplError(ExitCode.config, "there is no item.");
}

/** Reports what goes wrong with the items of one loop: each mistake once, by the number of its first item. */
export class ItemMistakes {
  readonly #seen = new Set<string>();

  constructor(private readonly problems: Problems) {}

  /** An item is named by its number, since its value may be secret. */
  add({ errors }: Problems, item: number | undefined): void {
    for (const { exitCode, message } of errors) {
      if (this.#seen.has(message) || this.#seen.size >= MOST_MISTAKES) continue;
      this.#seen.add(message);
      const numbered = item === undefined ? message : message.replace(/(?<=:\d+: )|$/, `item ${item}: `);
      this.problems.errors.add(new TmplError(exitCode, numbered));
    }
  }
}
