// Random trees of every kind of entry, deployed as Pulumi does it, and judged by the host's tree alone.
import fc from "fast-check";
import { expect, test } from "vitest";
import { isSettled, newRunId } from "../../provider/host/index.js";
import { signaturesOf, wishesOf } from "../../provider/plan/index.js";
import { expectTree, IN_THE_WAY, trees, USED } from "../support/trees.js";
import { Site } from "./site.js";
import { system, useSshd } from "./systems.js";

const sshd = useSshd(system("dash GNU"));

const command = fc.record({ entries: trees, perHost: fc.boolean(), rollBack: fc.boolean() });

function declare(site: Site, entries) {
  return entries.map(({ name, shape: { text, kind, ...settings }, service }) =>
    kind ? site.entry(kind, name, { ...settings, service }) : site.file(name, text, { service }),
  );
}

/** Every resource at once, then the deletes, each held to the plan. Gives false if the plan has a problem. */
async function up(site: Site, entries, perHost: boolean): Promise<boolean> {
  const { changes, problems, owned } = await site.survey(entries);
  if (problems.length > 0) {
    for (const { error } of problems) expect(error.message).toMatch(IN_THE_WAY);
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

test("any sequence of trees is applied as planned, settles, rolls back, and leaves the original at the end", async () => {
  const property = fc.asyncProperty(
    fc.boolean(),
    fc.array(command, { minLength: 3, maxLength: 5 }),
    async (isUsed, commands) => {
      const site = new Site(sshd());
      if (isUsed) await site.shell(USED);
      const original = site.snapshot();
      for (const { entries: chosen, perHost, rollBack } of commands) {
        const [entries, before] = [declare(site, chosen), site.snapshot()];
        const runs = (await site.runs()).length;
        if (!(await up(site, entries, perHost))) continue;
        expectTree(site.snapshot(), chosen);
        expect(isSettled(await site.survey(entries)), "settled").toBe(true);
        if (!rollBack || (await site.runs()).length === runs) continue;
        await site.rollBack();
        expect(site.snapshot(), "rolled back").toEqual(before);
      }
      expect(await up(site, [], false)).toBe(true);
      expect(site.snapshot(), "destroyed").toEqual(original);
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? (process.env.TEST_HOST ? 3 : 5)),
    endOnFailure: true,
  });
});
