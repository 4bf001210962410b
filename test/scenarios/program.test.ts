import { createHash, randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { UNKNOWN } from "../../provider/common/index.js";
import { PASSWORD } from "../support/sshd.js";
import { Folder, occurrences, program, servers, snapshot } from "./support/project.js";

const sha256 = (data) => createHash("sha256").update(data).digest("hex");

test("an unknown output previews without rendering, and a secret reaches neither the output nor the state", async () => {
  const sshd = await servers();
  const project = new Folder({
    ...program(`
      const config = new pulumi.Config();
      const connection = {
        host: "127.0.0.1", port: ${sshd.port}, user: "deploy", password: "${PASSWORD}", hostKey: "${sshd.hostKey}",
      };
      const first = new tmpl.File("first", { connection, path: "~/first", content: "one" });
      const vars = { digest: { of: [first.id.apply(() => first.sha256)] }, token: config.requireSecret("token") };
      new tmpl.File("second", { connection, path: "~/second", inline: "{{ digest.of[0] }}", vars });
      new tmpl.Fleet("site", { config: "config", hosts: { web1: { connection, vars } } });
      new tmpl.FileSet("set", {
        connection,
        files: { "~/set": { content: pulumi.interpolate\`key=\${vars.token}\` }, "~/open": { content: "open" } },
        check: pulumi.interpolate\`test -n '\${vars.token}'\`,
      });`),
    "config/web1.yaml": `files:
      - { dst: public, src: public.j2 }
      - { dst: hashed, src: hashed.j2, chmod: "0640" }
      - { dst: asked, src: asked.j2 }`,
    "config/public.j2": "{{ print('rendering now') or digest.of[0] }}",
    "config/hashed.j2": "{{ token | b64encode }}",
    "config/asked.j2": "{{ secret('token') }}",
  });
  const said = [];
  const setToken = (token) => project.run(`pulumi config set --secret token ${token}`);
  await project.run("pulumi stack init dev");
  await setToken("s3cr3t-one");

  said.push(await project.run("pulumi preview --diff"));
  expect(said[0]).toContain("web1:~/public");
  for (const part of ["rendering now", UNKNOWN]) expect(said[0]).not.toContain(part);
  expect(sshd.log()).not.toContain("Accepted");

  said.push(await project.up("--diff"));
  expect(said[1]).toContain("rendering now");
  expect(await sshd.run("cd ~deploy; cat second; echo; cat public; echo; cat asked set; stat -c ' %a' asked")).toBe(
    `${sha256("one")}\n${sha256("one")}\ns3cr3t-onekey=s3cr3t-one 600\n`,
  );

  await setToken("s3cr3t-two");
  await sshd.run("echo s3cr3t-typed >>~deploy/asked; echo s3cr3t-private >>~deploy/open; chmod 600 ~deploy/open");
  said.push(await project.run("pulumi refresh --yes --skip-preview --diff"), project.state());
  said.push(await project.up("--diff"), project.state());
  expect(await sshd.run("cat ~deploy/asked ~deploy/open")).toBe("s3cr3t-twoopen");

  const encoded = ["s3cr3t-one", "s3cr3t-two"].map((token) => btoa(token));
  const digests = ["s3cr3t-one", "s3cr3t-two", "key=s3cr3t-two", ...encoded].map(sha256);
  for (const secret of ["s3cr3t", PASSWORD, ...encoded, ...digests]) expect(said.join("\n")).not.toContain(secret);
  const resources = project.resources();
  expect(resources["web1:~/hashed"].outputs.files["~/hashed"].mode).toBe("0640");
  expect(resources["web1:~/public"].inputs.files["~/public"].text).toContain(sha256("one"));
  expect(resources.second.dependencies).toEqual([resources.first.urn]);
});

test("renaming, regrouping and a new credential touch no file, and a new path moves one", async () => {
  const sshd = await servers();
  const project = new Folder({
    ...program(`
      const connection = { ...${JSON.stringify(sshd.connection())}, perDialTimeout: 20 };
      new tmpl.Fleet("site", { config: "config", output: "~/out", hosts: { web1: { connection } }, resourcePer: "file" });
      new tmpl.File("motd", { connection, path: "~/out/motd", content: "hello", symlink: "~/out/link" });
      new tmpl.File("moving", { connection, path: "~/before", content: "moves" });`),
    "config/tmpl.yaml": `
deploy: { services: { app: { reload: echo reloaded >>~/reloads } } }
files:
  - { dst: a, src: t.j2, service: app }
  - { dst: b, src: t.j2, service: app }
  - { dst: c, src: t.j2 }`,
    "config/t.j2": "{{ file }}",
  });
  await sshd.run("install -d -o deploy ~deploy/out; echo original >~deploy/out/b; chown deploy: ~deploy/out/b");
  await project.run("pulumi stack init dev");
  await project.up();
  const installed = await snapshot(sshd, "~deploy/out");

  project.edit("index.cjs", '"site"', '"renamed"');
  project.edit("index.cjs", '"motd"', '"greeting"');
  project.edit("index.cjs", "perDialTimeout: 20", "perDialTimeout: 25");
  project.edit("index.cjs", "~/before", "~/after");
  project.edit("config/tmpl.yaml", "dst: b, src: t.j2, service: app", "dst: b, src: t.j2");
  project.edit("config/tmpl.yaml", "dst: c, src: t.j2", "dst: c, src: t.j2, service: app");
  await project.up();
  expect(await snapshot(sshd, "~deploy/out")).toBe(installed);
  expect(await sshd.run("ls ~deploy")).toBe("after\nout\nreloads\n");

  project.edit("index.cjs", '"file"', '"host"');
  await project.up();
  expect(Object.keys(project.resources()).sort()).toEqual(["greeting", "moving", "web1:fleet:renamed"]);
  expect(await snapshot(sshd, "~deploy/out")).toBe(installed);
  expect(await sshd.run("cat ~deploy/reloads")).toBe("reloaded\n");

  await project.run("pulumi destroy --yes --skip-preview");
  expect(await sshd.run("cd ~deploy; ls out; cat out/b reloads")).toBe("b\noriginal\nreloaded\nreloaded\n");
});

test("binary and large content stays out of the state, and a changed comment in YAML shows as a line", async () => {
  const binary = Buffer.concat([Buffer.from([0, 255]), randomBytes(2000)]);
  const project = new Folder({
    ...program(`
      const out = (name) => process.cwd() + "/out/" + name;
      new tmpl.FileSet("set", { connection: "local", files: {
        [out("binary")]: { source: "binary" },
        [out("large")]: { inline: "{% for n in range(20000) %}line {{ n }}\\n{% endfor %}" },
        [out("empty")]: { content: "" },
        [out("data.yaml")]: { content: "# first remark\\nkey: value\\n" },
      } });`),
    binary,
  });
  await project.run("pulumi stack init dev");
  await project.up();
  expect(readFileSync(project.path("out/binary"))).toEqual(binary);
  expect(project.read("out/large")).toBe(Array.from({ length: 20000 }, (_, n) => `line ${n}\n`).join(""));
  expect(project.read("out/empty")).toBe("");
  expect(project.state().length).toBeLessThan(20_000);

  project.edit("index.cjs", "first remark", "second remark");
  expect(await project.run("pulumi preview --diff")).toMatch(/- # first remark\n +\+ # second remark/);
});

test("when one of a host's services fails, the state has the other's new files and its own old ones", async () => {
  const project = new Folder({
    ...program(`new tmpl.Fleet("site", { config: "config", output: process.cwd() + "/out", resourcePer: "host" });`),
    "config/tmpl.yaml": `
value: 1
deploy: { services: { good: { check: "true" }, bad: { check: "true" } } }
files: [{ dst: good, src: t.j2, service: good }, { dst: bad, src: t.j2, service: bad }]`,
    "config/t.j2": "{{ value }}",
  });
  await project.run("pulumi stack init localhost");
  await project.up();
  const original = project.read("config/tmpl.yaml");

  project.edit("config/tmpl.yaml", "value: 1", "value: 2");
  project.edit("config/tmpl.yaml", 'bad: { check: "true"', 'bad: { check: "false"');
  await project.up("", "fails");
  const { files } = project.resources()["localhost:fleet:site"].outputs;
  expect([project.read("out/good"), project.read("out/bad")]).toEqual(["2", "1"]);
  expect([files[project.path("out/good")].sha256, files[project.path("out/bad")].sha256]).toEqual(
    ["2", "1"].map(sha256),
  );

  project.write({ "config/tmpl.yaml": original });
  await project.up();
  expect(project.read("out/good")).toBe("1");
});

test("plain pulumi rolls out in waves, and a failed canary leaves the others untouched, even told to continue", async () => {
  const sshd = await servers({ hosts: 3, separate: true });
  const project = new Folder({
    ...program(`new tmpl.Fleet("site", { config: "config", inventory: "hosts.ini", sshConfig: "${sshd.sshConfig}" });`),
    "hosts.ini": "[web]\nweb[1:3]\n[web:vars]\nrole=frontend\n",
    "config/tmpl.yaml": `
state: good
deploy:
  rollout: { canary: 1, batch: 1 }
  services: { app: { reload: "cat ~/app >>${sshd.scratch}/order", health: grep -q good ~/app, health_timeout: 1 } }
files: [{ dst: app, src: t.j2, service: app }, { dst: plain, src: t.j2 }]`,
    "config/t.j2": "{{ inventory_hostname }} {{ role }} {{ state }};",
  });
  await project.run("pulumi stack init all");
  await project.up();
  expect(readFileSync(`${sshd.scratch}/order`, "utf8")).toBe(
    "web1 frontend good;web2 frontend good;web3 frontend good;",
  );
  const others = () => Promise.all(["web2", "web3"].map((host) => snapshot(sshd, "~deploy", host)));
  const before = await others();

  project.edit("config/tmpl.yaml", "state: good", "state: sick");
  for (const flags of ["", "--continue-on-error"]) {
    expect(await project.up(flags, "fails")).toContain("health");
    expect(await others()).toEqual(before);
  }
  expect(await sshd.run("cat ~deploy/app")).toBe("web1 frontend good;");
  expect(Object.keys(project.resources())).toHaveLength(6);
  expect(existsSync(sshd.path("/home/deploy/plain", "web3"))).toBe(true);
});

test("a preview shows only what differs, a secret that has changed is written, and a crowded stack is told once", async () => {
  const project = new Folder({
    ...program(`
      const { edition, many } = require("./values.json");
      const file = (name, more) => new tmpl.File(name, { connection: "local", path: "~/" + name, content: edition + "\\n", mode: "0640", ...more });
      file("plain");
      file('odd "na\\\\me');
      file("hidden", { content: pulumi.secret("s3cr3t " + edition) });
      for (let count = 0; count < many; count++) file("more" + count);`),
    "values.json": '{ "edition": "one", "many": 0 }',
  });
  await project.run("pulumi stack init dev");
  expect(await project.up()).not.toContain("resourcePer");
  project.edit("values.json", "one", "two");
  const shown = await project.run("pulumi preview --diff");
  const about = (name: string) => shown.split("(update)").find((part) => part.includes(`File::${name}`));
  for (const name of ["plain", "odd"]) expect(about(name)).toMatch(/- one\n +\+ two/);
  for (const name of ["plain", "hidden"]) expect(about(name)).not.toMatch(/connection|0640/);
  expect(shown).not.toContain("s3cr3t");

  project.edit("values.json", ": 0", ": 198");
  const updated = await project.up("--target **File::hidden --target **File::plain");
  expect(occurrences(updated, "Set resourcePer to host")).toBe(1);
  expect([project.read(".home/plain"), project.read(".home/hidden")]).toEqual(["two\n", "s3cr3t two"]);
});
