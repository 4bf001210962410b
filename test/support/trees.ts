// Random declarations with every kind of entry on a few nested paths, and what a host must hold for each.
import fc from "fast-check";
import { expect } from "vitest";

const names = ["a", "a/b", "a/b/c", "a/d", "e", "e/f", "e/f/g", "e/h"];
const shape = fc.oneof(
  { weight: 4, arbitrary: fc.record({ text: fc.constantFrom("one", "two") }) },
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant("folder"),
      mode: fc.constantFrom("0700", "0751"),
      owner: fc.constantFrom("0", "7"),
      purge: fc.boolean(),
    }),
  },
  {
    weight: 1,
    arbitrary: fc.record({
      kind: fc.constant("link"),
      to: fc.constantFrom("nowhere", "."),
      replace: fc.constant(true),
    }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("absent"), recursive: fc.constant(true) }) },
);
const entry = fc.record({
  name: fc.constantFrom(...names),
  shape,
  service: fc.constantFrom(undefined, undefined, "web", "db"),
});

/** None lies below a file, a link or an absence, as the configuration would refuse that. */
export const trees = fc
  .uniqueArray(entry, { maxLength: 5, selector: ({ name }) => name })
  .map((all) =>
    all.filter(({ name }) => !all.some((other) => name.startsWith(`${other.name}/`) && other.shape.kind !== "folder")),
  );

/** A script that fills a folder with somebody else's files, on some of those paths. */
export const USED = "mkdir -p e/f; printf theirs >e/h; printf stray >e/f/z; chown 9 e/f e/h; chmod 750 e/f";

/** The only refusals that such a tree may meet: something that is not ours is in the way. */
export const IN_THE_WAY = /not a f|cannot make the link|still holds/;

/** Checks that the entries are in place. `snapshot` comes from `Site.snapshot()` of test/host/site.ts. */
export function expectTree(snapshot: Record<string, string>, entries): void {
  for (const {
    name,
    shape: { kind, mode, owner, to, purge, text },
  } of entries) {
    const start = { folder: `folder ${mode} ${owner}:`, link: `-> ${to} `, absent: "nothing" }[kind] ?? `${text} `;
    expect((snapshot[name] ?? "nothing").slice(0, start.length), name).toBe(start);
    const isStray = (other) =>
      other.startsWith(`${name}/`) && !entries.some((each) => `${each.name}/`.startsWith(`${other}/`));
    if (purge) expect(Object.keys(snapshot).filter(isStray)).toEqual([]);
  }
}
