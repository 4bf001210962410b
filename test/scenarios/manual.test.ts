import { cpSync, existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blocks } from "../support/manual.js";
import { freePort } from "../support/sshd.js";
import { CHECKOUT } from "./support/install.js";
import { Folder, servers } from "./support/project.js";
import { enter, nginxHosts } from "./support/reader.js";

/** The package is installed above each folder already, so a page's `npm install` has nothing to do. */
const PRELUDE = 'npm() { test "$*" = install; }\nnpx() { "$@"; }\n';

async function follow(project: Folder, script: string) {
  project.write({ ".home/script": PRELUDE + script });
  return project.run("sh -e .home/script");
}

function withHello() {
  const project = new Folder();
  for (const name of ["config", "templates"]) {
    cpSync(join(CHECKOUT, "examples/hello/config"), project.path(name), { recursive: true });
  }
  return project;
}

test("the README's demo deploys, previews, applies and undoes a change", async () => {
  const project = new Folder();
  project.env.TMPDIR = project.root;
  const output = await project.run(`sh ${CHECKOUT}/scripts/demo --no-setup`);
  expect(output).toMatch(/- listen = \S+8080\n +\+ listen = \S+9090\n.*\nlisten = \S+9090\n.*\nlisten = \S+8080\n/s);
  expect(readdirSync(project.path(".home")).sort()).toEqual([".keep"]);
});

test("the root project deploys its default example", async () => {
  const project = new Folder({ "package.json": "{}", "Pulumi.yaml": readFileSync(join(CHECKOUT, "Pulumi.yaml")) });
  for (const path of ["pulumi.cjs", "examples/hello/config"])
    cpSync(join(CHECKOUT, path), project.path(path), { recursive: true });
  await project.run("pulumi stack init localhost");
  await project.up();
  expect(project.read(".home/pulumi-tmpl-hello/app.conf")).toContain("listen = 127.0.0.1:8080");
});

test.each([
  ["hello", "Hello, Grace!"],
  ["dotfiles", "[user]"],
  ["typescript", "site.css?v="],
])("the %s example deploys, and is destroyed, by following its page", async (example, part) => {
  const project = new Folder({}, { example });
  const output = await follow(project, blocks(`examples/${example}/README.md`, "sh").join(""));
  expect(output).toContain(part);
  expect(output).not.toContain("correct-horse");
  expect(existsSync(project.path(`.home/pulumi-tmpl-${example}`))).toBe(false);
});

test("the nginx example deploys by following its page, on a machine of its own", async () => {
  const sshd = await servers({ hosts: 2, separate: true, user: "root" });
  const project = new Folder({}, { example: "nginx" });
  const [here, , fleet] = blocks("examples/nginx/README.md", "sh");
  const [first, second] = [String(await freePort()), String(await freePort())];
  project.edit("config/web1.yaml", "8081", first);
  project.edit("config/web2.yaml", "8082", second);
  project.write({
    ".home/script": enter(project) + PRELUDE + here.replace("8081", first) + fleet.replaceAll("\n", " -y\n"),
  });
  for (const host of sshd.hosts) await sshd.run("mount -t tmpfs tmpfs /srv", host);
  const output = await sshd.run(`cp ${sshd.sshConfig} /etc/ssh/ssh_config; sh -e ${project.path(".home/script")} 2>&1`);
  expect(output).toContain("<h1>Hello from web1</h1>");
  expect(output).toMatch(/web2 +5 created.*web2 +5 removed/s);
});

test("the library's program compiles and deploys", async () => {
  const project = new Folder({}, { example: "typescript" });
  cpSync(join(CHECKOUT, "examples/hello/config"), project.path("config"), { recursive: true });
  project.write({ "index.ts": blocks("docs/library.md", "ts")[0] });
  await project.run("pulumi stack init dev");
  await project.up();
  expect(project.read(".home/demo/app.conf")).toBe("motd = ~/demo/motd");
  expect(readdirSync(project.path(".home/demo"))).toEqual(["app.conf", "motd", "pulumi-tmpl-hello", "token"]);
});

test("the template API's program gives what its comment says", async () => {
  const [, code, last, result] = /^(.*\n)(.+); \/\/ "(.+)"\n$/s.exec(blocks("docs/jinja-api.md", "ts")[0]);
  const project = new Folder({ "main.ts": `${code}console.log(${last});` });
  expect(await project.run(`node ${CHECKOUT}/node_modules/.bin/jiti main.ts`)).toBe(result);
});

test("the command line's page goes from an empty folder to a rollback", async () => {
  const project = new Folder();
  expect(await follow(project, blocks("docs/cli.md", "sh")[0])).toMatch(/\+Hello from.*1 created.*1 removed/s);
});

test("the CI page's commands pass, on a team's backend, from two clones", async () => {
  const [first, second] = [withHello(), withHello()];
  first.env.PULUMI_BACKEND_URL = `file://${first.root}`;
  first.env.PULUMI_CONFIG_PASSPHRASE = "shared";
  Object.assign(second.env, first.env);
  first.edit("config/tmpl.yaml", "chmod: +x", "chmod: +x\n    secret: true");
  second.write({ "config/tmpl.yaml": first.read("config/tmpl.yaml").replace("8080", "9090") });
  expect(await follow(first, blocks("docs/team.md", "sh")[0])).toContain("up to date");
  expect(await second.run("pulumi-tmpl up config -y")).toContain("1 updated");
});

test("the pages on render run", async () => {
  const project = withHello();
  const output = await follow(
    project,
    ["render", "from-tmpl-and-mkdot"].flatMap((name) => blocks(`docs/${name}.md`, "sh")).join(""),
  );
  expect(output).toContain("+listen = 127.0.0.1:8080");
  expect(project.read("out/pulumi-tmpl-hello/app.conf")).not.toContain("web1");
});

test("the page for Ansible's users imports its playbook as it shows, and takes over a host's nginx.conf", async () => {
  const sshd = await nginxHosts(1);
  const [playbook, imported] = blocks("docs/from-ansible.md", "yaml");
  const project = new Folder({
    "site.yml": playbook,
    "templates/nginx.conf.j2": "pid /run/nginx.pid; worker_processes {{ workers }};\nevents {}\n",
    "inventory/hosts": "[web]\nweb1\n",
  });
  await follow(
    project,
    blocks("docs/from-ansible.md", "sh")[0].replaceAll("--sudo", `--sudo -F ${sshd.sshConfig}`).replace(/\n$/, " -y"),
  );
  expect(project.read("tmpl.yaml")).toBe(imported);
  expect(await sshd.run("cat /etc/nginx/nginx.conf")).toBe("pid /run/nginx.pid; worker_processes 4;\nevents {}\n");
});

test.each([
  ["hello", "", ""],
  ["dotfiles", " --fqdn laptop", " -i hosts.ini"],
])("the %s example renders and deploys to the same bytes", async (example, renderAs, deployAs) => {
  const project = new Folder({ "hosts.ini": "laptop ansible_connection=local" }, { example });
  const templates = example === "dotfiles" ? " -b templates" : "";
  await project.run(`pulumi-tmpl render config -o out${templates}${renderAs}`);
  renameSync(project.path("out"), project.path("rendered"));
  expect(await project.run(`pulumi-tmpl up config -o out -y${templates}${deployAs}`)).toMatch(/[2-9] created/);
  await project.run("diff -r --no-dereference rendered out");
});
