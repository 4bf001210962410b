// Folders, links and absences through the real engine: random trees by either command, and the library's resources.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Site } from "../host/site.js";
import { expectTree, IN_THE_WAY, trees, USED } from "../support/trees.js";
import { Folder, program, servers, sharedProject } from "./support/project.js";

function yamlOf(site: Site, entries): string {
  const files = entries.map(({ name, service, shape: { kind = "file", text, mode, owner, ...rest } }) => ({
    [kind]: site.path(name),
    ...{ ...rest, content: text, chmod: mode, chown: owner, service },
  }));
  return JSON.stringify({ files, deploy: { services: { web: { check: "true" }, db: { check: "true" } } } });
}

test("any sequence of trees is applied by either command, with one plan, and is rolled back and destroyed", async () => {
  const sshd = await servers({ user: "root" });
  const step = fc.record({ entries: trees, isPlain: fc.boolean(), rollBack: fc.constantFrom(true, false, false) });
  let applied = 0;
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 4, maxLength: 4 }),
    fc.boolean(),
    async (steps, endsPlainly) => {
      const [site, project] = [new Site(sshd), await sharedProject(sshd, {})];
      await site.shell(USED);
      const original = site.snapshot();
      for (const { entries, isPlain, rollBack } of steps) {
        const before = site.snapshot();
        project.write({ "config/tmpl.yaml": yamlOf(site, entries) });
        const { exitCode, all } = await project.start("pulumi-tmpl diff --stack all");
        if (exitCode !== 0) {
          expect(all).toMatch(IN_THE_WAY);
          continue;
        }
        if (isPlain) await project.up();
        else expect(await project.run("pulumi-tmpl up --stack all -y")).not.toContain("new plan");
        expectTree(site.snapshot(), entries);
        applied += entries.length;
        await project.run("pulumi-tmpl diff --stack all --exit-code");
        if (!rollBack || JSON.stringify(site.snapshot()) === JSON.stringify(before)) continue;
        await project.run("pulumi-tmpl rollback --stack all -y");
        expect(site.snapshot(), "rolled back").toEqual(before);
      }
      await project.run(endsPlainly ? "pulumi destroy --yes --skip-preview" : "pulumi-tmpl destroy --stack all -y");
      expect(site.snapshot(), "destroyed").toEqual(original);
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 1),
    endOnFailure: true,
  });
  expect(applied, "entries that were not refused").toBeGreaterThan(0);
}, 3_600_000);

test("the library declares each kind, alone and in a set, and a refresh sees each drift", async () => {
  const sshd = await servers({ user: "root" });
  const site = new Site(sshd);
  await site.shell("mkdir conf old; printf x >conf/stray; printf x >conf/taken; printf x >old/a; printf x >gone");
  const original = site.snapshot();
  const project = new Folder(
    program(`const connection = ${JSON.stringify(sshd.connection())};
      const at = (name) => ${JSON.stringify(site.root)} + "/" + name;
      new tmpl.File("key", { connection, path: at("keys/a"), content: "key" });
      new tmpl.Folder("keys", { connection, path: at("keys"), mode: "0700", owner: "app" });
      new tmpl.Folder("conf", { connection, path: at("conf"), purge: true });
      const taken = new tmpl.File("taken", { connection, path: at("conf/taken"), content: "ours" });
      new tmpl.Link("link", { connection, path: at("link"), to: taken.path });
      new tmpl.Absent("old", { connection, path: at("old"), recursive: true });
      const files = { [at("set")]: { kind: "folder" }, [at("set/link")]: { kind: "link", to: ".." }, [at("gone")]: { kind: "absent" } };
      new tmpl.FileSet("set", { connection, files, reload: "echo reload >>${site.log}" });`),
  );
  await project.run("pulumi stack init dev");
  await project.up();
  const deployed = site.snapshot();
  expect([deployed, site.logged()]).toEqual([
    {
      conf: "folder 0755 0:0",
      "conf/taken": "ours 0644 0:0",
      keys: "folder 0700 42003:0",
      "keys/a": "key 0644 0:0",
      link: `-> ${site.path("conf/taken")} 0777 0:0`,
      set: "folder 0755 0:0",
      "set/link": "-> .. 0777 0:0",
    },
    ["reload"],
  ]);
  // The two plain files keep the first format of the state. The other kinds, and a set with one, need the second.
  expect(
    Object.values(project.resources())
      .map(({ outputs }) => outputs.version)
      .sort()
      .join(""),
  ).toBe("1122222");

  await site.shell("chmod 755 keys; ln -sfn nowhere link; rm set/link; mkdir old");
  const refreshed = await project.up("--refresh --diff");
  for (const word of ["0755", "nowhere", "deleted", "present"]) expect(refreshed).toContain(word);
  expect(site.snapshot()).toEqual(deployed);
  await project.run("pulumi destroy --yes --skip-preview");
  expect(site.snapshot()).toEqual(original);
});

test("while a loop is unknown a preview says so, and an update after a failure removes none of its files", async () => {
  const project = new Folder({
    ...program(`const word = require("fs").existsSync("bad") ? "bad" : "good";
      const list = new tmpl.File("list", { connection: "local", path: "~/" + word, content: word, validate: "grep good %s" });
      new tmpl.Fleet("site", { config: "config", hosts: ["localhost"], vars: { names: list.id.apply(() => ["a", "b"]) } });`),
    "config/tmpl.yaml":
      'files:\n  - { file: "{{ item }}", content: x, loop: "{{ names }}" }\n  - { folder: ., chmod: "750" }',
  });
  await project.run("pulumi stack init dev");
  await project.up();
  project.write({ bad: "" });
  expect(await project.run("pulumi preview")).toMatch(/not known yet.*\n.*tmpl\.yaml:2/);
  await project.up("--continue-on-error", "fails");
  expect([project.read(".home/a"), project.read(".home/b")]).toEqual(["x", "x"]);
});
