// Random trees of every kind of entry, deployed as Pulumi does it, and judged by the host's tree alone.
import fc from "fast-check";
import { expect, test } from "vitest";
import { isSettled, newRunId } from "../../provider/host/index.js";
import { signaturesOf, wishesOf } from "../../provider/plan/index.js";
import { Site, succeeded } from "./site.js";
import { system, useSshd } from "./systems.js";

const sshd = useSshd(system("dash GNU"));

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
const command = fc.record({
  entries: fc.uniqueArray(entry, { maxLength: 5, selector: ({ name }) => name }),
  perHost: fc.boolean(),
  rollBack: fc.boolean(),
});

/** Leaves out what lies below a file, a link or an absence, as the configuration would refuse it. */
function declare(site: Site, entries) {
  const isBelowOther = ({ name }) =>
    entries.some((other) => name.startsWith(`${other.name}/`) && other.shape.kind !== "folder");
  return entries
    .filter((each) => !isBelowOther(each))
    .map(({ name, shape: { text, kind, ...settings }, service }) =>
      kind ? site.entry(kind, name, { ...settings, service }) : site.file(name, text, { service }),
    );
}

/** Every resource at once, then the deletes, each held to the plan. Gives false if the plan has a problem. */
async function up(site: Site, entries, perHost: boolean): Promise<boolean> {
  const { changes, problems, owned } = await site.survey(entries);
  if (problems.length > 0) {
    for (const { error } of problems) expect(error.message).toMatch(/not a f|cannot make the link|still holds/);
    return false;
  }
  const neighbours = new Map(entries.flatMap((each) => wishesOf(each, each.content?.sha256)));
  const resourceOf = ({ service, path }) => (perHost ? "all" : (service ?? path));
  const shared = {
    run: newRunId(),
    neighbours,
    wishOf: ({ path }) => neighbours.get(path) ?? null,
    approved: new Set(signaturesOf(changes)),
    services: { web: { check: "true" }, db: { check: "true" } },
  };
  const deploy = (resource) =>
    site.deploy(
      entries.filter((each) => resourceOf(each) === resource),
      { ...shared, claim: { ...site.scope, resource } },
    );
  const staying = new Set(entries.map(resourceOf));
  const outcomes = await Promise.all([...staying].map(deploy));
  outcomes.push(
    ...(await Promise.all(
      [...new Set(owned.map(({ resource }) => resource))].filter((each) => !staying.has(each)).map(deploy),
    )),
  );
  expect(new Set(outcomes.flatMap((outcome) => signaturesOf(outcome.changes)))).toEqual(shared.approved);
  return true;
}

function expectDeclared(site: Site, entries): void {
  const tree = site.snapshot();
  const paths = entries.map(({ path }) => path.slice(site.root.length + 1));
  for (const [at, { kind, mode, owner, to, purge, content }] of entries.entries()) {
    const name = paths[at];
    const start =
      { folder: `folder ${mode} ${owner}:`, link: `-> ${to} `, absent: "nothing" }[kind] ?? `${content.bytes} `;
    expect((tree[name] ?? "nothing").slice(0, start.length), name).toBe(start);
    const isStray = (other) =>
      other.startsWith(`${name}/`) && !paths.some((each) => `${each}/`.startsWith(`${other}/`));
    if (purge) expect(Object.keys(tree).filter(isStray)).toEqual([]);
  }
}

test("any sequence of trees is applied as planned, settles, rolls back, and leaves the original at the end", async () => {
  const property = fc.asyncProperty(
    fc.boolean(),
    fc.array(command, { minLength: 3, maxLength: 5 }),
    async (isUsed, commands) => {
      const site = new Site(sshd());
      if (isUsed)
        await site.shell("mkdir -p e/f; printf theirs >e/h; printf stray >e/f/z; chown 9 e/f e/h; chmod 750 e/f");
      const original = site.snapshot();
      for (const { entries: chosen, perHost, rollBack } of commands) {
        const [entries, before] = [declare(site, chosen), site.snapshot()];
        const runs = (await site.runs()).length;
        if (!(await up(site, entries, perHost))) continue;
        expectDeclared(site, entries);
        expect(isSettled(await site.survey(entries)), "settled").toBe(true);
        if (!rollBack || (await site.runs()).length === runs) continue;
        succeeded(await site.rollBack());
        expect(site.snapshot(), "rolled back").toEqual(before);
      }
      expect(await up(site, [], false)).toBe(true);
      expect(site.snapshot(), "destroyed").toEqual(original);
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 15),
    endOnFailure: true,
  });
});
