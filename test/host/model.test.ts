import { rmSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { newRunId } from "../../provider/host/index.js";
import { Site, treeOf } from "./site.js";
import { journalOf, system, useSshd } from "./systems.js";

const sshd = useSshd(system("dash BusyBox exposed"));

const names = ["a", "b", "theirs/c", "new/d", "new/deep/e"];
const name = fc.constantFrom(...names);
const text = fc.constantFrom("one", "two", "three");
const resource = fc.constantFrom(0, 1, 2);
const command = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.record({
      do: fc.constant("deploy" as const),
      name,
      text,
      resource,
      mode: fc.constantFrom(undefined, "0600", "0755"),
    }),
  },
  { weight: 2, arbitrary: fc.record({ do: fc.constant("edit" as const), name, erase: fc.boolean() }) },
  { weight: 1, arbitrary: fc.record({ do: fc.constant("rename" as const), resource }) },
  { weight: 2, arbitrary: fc.record({ do: fc.constant("regroup" as const), name, resource }) },
  { weight: 2, arbitrary: fc.record({ do: fc.constant("remove" as const), name }) },
  { weight: 3, arbitrary: fc.record({ do: fc.constant("rollback" as const) }) },
  { weight: 1, arbitrary: fc.record({ do: fc.constant("destroy" as const) }) },
);
type Command = typeof command extends fc.Arbitrary<infer Value> ? Value : never;

type File = { text: string; mode: string };
type Owned = { resource: string; text: string; mode?: string; original?: File };

/** What the host should hold. A run remembers the earlier file and claim of each path that it changed. */
class Model {
  files = new Map<string, File | undefined>();
  owned = new Map<string, Owned | undefined>();
  runs: { files: Map<string, File | undefined>; owned: Map<string, Owned | undefined> }[] = [];
  resources = ["r0", "r1", "r2"];
  edits: string[] = [];

  /** Makes the declared files so, and gives the others back. */
  converge(declared: Map<string, Owned | undefined>): void {
    const run = { files: new Map(), owned: new Map() };
    for (const path of names) {
      const [file, had, wanted] = [this.files.get(path), this.owned.get(path), declared.get(path)];
      if (!had && !wanted) continue;
      const owned = wanted && { ...wanted, original: had ? had.original : file };
      const next = wanted ? { text: wanted.text, mode: wanted.mode ?? file?.mode ?? "0644" } : had?.original;
      if (file?.text !== next?.text || file?.mode !== next?.mode) run.files.set(path, file);
      if (run.files.has(path) || JSON.stringify(had) !== JSON.stringify(owned)) run.owned.set(path, had);
      this.files.set(path, next);
      this.owned.set(path, owned);
    }
    if (run.files.size > 0) this.runs.push(run);
  }

  rollBack(): void {
    const run = this.runs.pop();
    for (const [path, file] of run?.files ?? []) this.files.set(path, file);
    for (const [path, owned] of run?.owned ?? []) {
      this.owned.set(path, owned && { ...owned, resource: this.owned.get(path)?.resource ?? owned.resource });
    }
  }
}

test("any sequence of deploy, edit, rename, regroup, removal, rollback and destroy matches the model", async () => {
  const start = fc.subarray(["a", "b", "theirs/c"]);
  const property = fc.asyncProperty(
    start,
    fc.array(command, { minLength: 6, maxLength: 14 }),
    async (existing, commands) => {
      const site = new Site(sshd());
      const model = new Model();
      site.edit("theirs/untouched", "x");
      for (const path of existing) {
        site.edit(path, "two", 0o640);
        model.files.set(path, { text: "two", mode: "0640" });
      }
      for (const next of [...commands, { do: "destroy" } as const]) {
        await perform(next, site, model);
        await compare(site, model);
      }
      const { "theirs/untouched": untouched, ...left } = site.tree();
      const expected = [...model.files].flatMap(([path, file]) => (file ? [[path, file.text]] : []));
      expect([untouched, left]).toEqual(["x", { theirs: "folder", ...Object.fromEntries(expected) }]);
      const everywhere = Object.values({ ...left, ...treeOf(journalOf(sshd())) });
      expect(everywhere).toEqual(expect.arrayContaining(model.edits));
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? (process.env.TEST_HOST ? 3 : 8)),
    endOnFailure: true,
  });
});

async function perform(next: Command, site: Site, model: Model): Promise<void> {
  if (next.do === "edit") return edit(next.name, next.erase, site, model);
  if (next.do === "rollback") {
    if (model.runs.length > 0) await site.rollBack();
    return model.rollBack();
  }
  const declared = new Map(next.do === "destroy" ? [] : model.owned);
  const move = (path: string, resource: string): void => {
    const owned = declared.get(path);
    if (owned) declared.set(path, { ...owned, resource });
  };
  if (next.do === "remove") declared.delete(next.name);
  if (next.do === "regroup") move(next.name, model.resources[next.resource]);
  if (next.do === "deploy") {
    declared.set(next.name, { resource: model.resources[next.resource], text: next.text, mode: next.mode });
  }
  if (next.do === "rename") {
    const old = model.resources[next.resource];
    model.resources[next.resource] = `${old}+`;
    for (const [path, owned] of declared) if (owned?.resource === old) move(path, `${old}+`);
  }
  await up(site, model, declared);
  model.converge(declared);
}

/** As Pulumi does it: every resource that has files at once, then the deletes. */
async function up(site: Site, model: Model, declared: Map<string, Owned | undefined>): Promise<void> {
  const run = newRunId();
  const resourcesOf = (all: Map<string, Owned | undefined>) =>
    new Set([...all.values()].flatMap((owned) => owned?.resource ?? []));
  const deploy = async (resource: string): Promise<void> => {
    const files = [...declared].flatMap(([path, owned]) =>
      owned?.resource === resource ? site.file(path, owned.text, { mode: owned.mode }) : [],
    );
    const keep = [...declared].flatMap(([path, owned]) =>
      owned && owned.resource !== resource ? site.path(path) : [],
    );
    await site.deploy(files, { run, claim: { ...site.scope, resource }, keep });
  };
  const staying = resourcesOf(declared);
  await Promise.all([...staying].map(deploy));
  await Promise.all([...resourcesOf(model.owned)].filter((resource) => !staying.has(resource)).map(deploy));
}

/** Each edit is unique, so that it can be looked for at the end. */
function edit(path: string, erase: boolean, site: Site, model: Model): void {
  const file = model.files.get(path);
  if (!file || !model.owned.get(path) || model.edits.includes(file.text)) return;
  const text = `edit ${model.edits.length} in ${site.root}`;
  if (erase) rmSync(site.path(path));
  else site.edit(path, text);
  if (!erase) model.edits.push(text);
  model.files.set(path, erase ? undefined : { ...file, text });
}

async function compare(site: Site, model: Model): Promise<void> {
  const tree = site.tree();
  const actual = names.map((path) =>
    path in tree ? { text: tree[path], mode: site.attributes(path).slice(0, 4) } : undefined,
  );
  expect(actual).toEqual(names.map((path) => model.files.get(path)));
  const { owned } = await site.survey([]);
  const claims = names.map((path) => owned.find((file) => file.path === site.path(path)));
  expect(claims.map((file) => [file?.resource, file?.settings.mode])).toEqual(
    names.map((path) => [model.owned.get(path)?.resource, model.owned.get(path)?.mode]),
  );
}
