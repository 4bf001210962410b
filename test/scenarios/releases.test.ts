// What each release stored and offered, which every later one must still open and offer.
// To record the current version, once, when it is released: RECORD_RELEASE=1 npm test -- releases
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { version } from "../../package.json";
import { PROVIDER_STUB } from "../../provider/resources/state.js";
import { publicSurface } from "../support/surface.js";
import { Folder, program, servers } from "./support/project.js";

const RELEASES = join(__dirname, "fixtures");

/** The first release had only files. */
const hasKinds = (release: string) => release !== "0.1.0";

const kindsOf = (edition: string) => `
    new tmpl.Folder("folder", { connection, path: "~/kinds/purged", mode: "0750", purge: true });
    new tmpl.Link("link", { connection, path: "~/kinds/link", to: "${edition}" });
    new tmpl.Absent("absent", { connection, path: "~/kinds/tree", recursive: true });`;

const filesOf = (edition: string, release: string) => ({
  ...program(`
    const connection = { host: "web1", sshConfig: "ssh_config" };
    new tmpl.File("key", { connection, path: "~/out/key", content: pulumi.secret("key ${edition}") });
    new tmpl.FileSet("set", { connection, files: { "~/out/set": { content: "set ${edition}" } }, reload: "echo >>~/reloads" });
    new tmpl.Fleet("site", { config: "config", hosts: { web1: { connection } }, vars: { edition: "${edition}" } });
    ${hasKinds(release) ? kindsOf(edition) : ""}`),
  "config/tmpl.yaml": `files: [{ dst: out/motd, src: motd.j2, chmod: "0640", symlink: out/link }]`,
  "config/motd.j2": "motd {{ edition }}",
});

if (process.env.RECORD_RELEASE) {
  test(`records ${version}`, async () => {
    const sshd = await servers();
    const project = new Folder({ ...filesOf("one", version), ssh_config: readFileSync(sshd.sshConfig) });
    await sshd.run(`cd ~deploy; mkdir -p out kinds/purged kinds/tree; printf original >out/motd
      printf stray >kinds/purged/stray; printf leaf >kinds/tree/leaf; chown -R deploy: out kinds`);
    await project.run("pulumi stack init dev");
    await project.up();
    project.write(filesOf("two", version));
    await project.up();

    const state = await project.json("pulumi stack export");
    const withoutLocalPaths = (key, value) => (["sourcePosition", "stackTrace"].includes(key) ? undefined : value);
    const folder = join(RELEASES, version);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "state.json"), `${JSON.stringify(state, withoutLocalPaths, 1)}\n`);
    writeFileSync(join(folder, "stack.yaml"), project.read("Pulumi.dev.yaml"));
    writeFileSync(join(folder, "surface.txt"), `${publicSurface().join("\n")}\n`);
    await sshd.run(`tar -C ~deploy --sort=name -czf ${sshd.scratch}/home.tar.gz .`);
    writeFileSync(join(folder, "home.tar.gz"), readFileSync(`${sshd.scratch}/home.tar.gz`));
    expect(state.deployment.resources).toHaveLength(9);
  });
}

describe.each(readdirSync(RELEASES))("release %s", (release) => {
  const stored = (name) => readFileSync(join(RELEASES, release, name));

  test("its exports, arguments, flags, exit codes and keys are all still there, and its provider stub is ours", () => {
    const present = new Set(publicSurface());
    expect(
      String(stored("surface.txt"))
        .trim()
        .split("\n")
        .filter((line) => !present.has(line)),
    ).toEqual([]);
    const stubs = JSON.parse(stored("state.json")).deployment.resources.flatMap(
      ({ outputs }) => outputs?.__provider ?? [],
    );
    expect(stubs).toEqual(Array(hasKinds(release) ? 6 : 3).fill(PROVIDER_STUB));
  });

  test("its state and journal refresh, update, roll back and destroy", async () => {
    const sshd = await servers();
    const project = new Folder({
      ...filesOf("two", release),
      ssh_config: readFileSync(sshd.sshConfig),
      "Pulumi.dev.yaml": stored("stack.yaml"),
      "state.json": stored("state.json"),
    });
    writeFileSync(`${sshd.scratch}/home.tar.gz`, stored("home.tar.gz"));
    await sshd.run(`tar -C ~deploy -xpzf ${sshd.scratch}/home.tar.gz`);
    const contents = () => sshd.run("cd ~deploy/out; cat key set link");
    await project.run("pulumi stack init dev");
    await project.run("pulumi stack import --file state.json");
    await project.up("--refresh --expect-no-changes");

    // A folder takes the journal, and its own resource, to the newest format.
    project.write(filesOf("three", release));
    project.edit("config/tmpl.yaml", /\]$/, ", { folder: out/keys }]");
    await project.up();
    expect(await contents()).toBe("key threeset threemotd three");

    const [{ runs }] = (await project.json("pulumi-tmpl history --stack dev --json")).hosts;
    expect(runs).toHaveLength(3);
    await project.run(`pulumi-tmpl rollback --stack dev -y --to ${runs[2].id}`);
    expect(await contents()).toBe("key oneset onemotd one");
    if (hasKinds(release))
      expect(await sshd.run("cd ~deploy/kinds; readlink link; ls . purged")).toBe("one\n.:\nlink\npurged\n\npurged:\n");

    await project.run("pulumi destroy --yes --skip-preview");
    expect(await sshd.run("cd ~deploy; ls out; cat out/motd; wc -l <reloads")).toBe("motd\noriginal5\n");
    if (hasKinds(release)) expect(await sshd.run("cd ~deploy/kinds; ls; cat */*")).toBe("purged\ntree\nstrayleaf");
  });
});
