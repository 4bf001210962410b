import { existsSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { freePort } from "../support/sshd.js";
import { Folder, servers, snapshot } from "./support/project.js";

const SITE = "/home/site";

async function nginxProject() {
  const sshd = await servers({ user: "root", config: [`SetEnv SITE_PREFIX=${SITE}`] });
  const project = new Folder({}, { example: "nginx" });
  const port = await freePort();
  project.edit("config/web1.yaml", "8081", String(port));
  project.edit("Pulumi.yaml", "/srv/tmpl-site", `${SITE}\n  sshConfig:\n    value: ${sshd.sshConfig}`);
  await project.run("pulumi stack init web1");
  const files = () => snapshot(sshd, `${SITE}/*.conf ${SITE}/*.curl ${SITE}/sites-* ${SITE}/www`);
  return { sshd, project, files, page: () => fetch(`http://127.0.0.1:${port}/`, { headers: { connection: "close" } }) };
}

test("plain pulumi installs the nginx example, follows changes and drift, and gives the host back", async () => {
  const { sshd, project, files, page } = await nginxProject();
  await sshd.run(`mkdir -p ${SITE}/www; echo original >${SITE}/www/index.html; chown app: ${SITE}/www/index.html`);

  expect(await project.up()).toContain("web1.yaml");
  expect(await (await page()).text()).toContain("<h1>Hello from web1</h1>");
  expect(await sshd.run(`cd ${SITE}; stat -c '%U:%G %a' nginx.conf www/index.html; readlink sites-enabled/*`)).toBe(
    `root:root 644\nroot:www-data 640\n${SITE}/sites-available/site.conf\n`,
  );
  const installed = await files();
  await project.up("--refresh --expect-no-changes");

  project.edit("config/web1.yaml", "Hello from", "Greetings from");
  const preview = await project.run("pulumi preview --diff");
  const changedLines = preview.match(/^ +[-+] <.*$/gm).map((line) => line.trim());
  expect(changedLines.sort()).toEqual([
    "+ <h1>Greetings from web1</h1>",
    "+ <title>Greetings from web1</title>",
    "- <h1>Hello from web1</h1>",
    "- <title>Hello from web1</title>",
  ]);
  expect(await files()).toBe(installed);
  await project.up();
  const touched = (await files()).split("\n").filter((line) => !installed.includes(line));
  expect(touched.map((line) => line.split(" ")[0])).toEqual([`${SITE}/www/index.html`]);

  await sshd.run(`echo '# by hand' >>${SITE}/nginx.conf; rm ${SITE}/www/index.html`);
  const drift = await project.run("pulumi preview --refresh --diff");
  expect(drift).toMatch(/- +# by hand/);
  expect(drift).toContain("deleted");
  await project.up("--refresh");
  expect(await sshd.run(`cat ${SITE}/nginx.conf`)).not.toContain("by hand");
  expect(await (await page()).text()).toContain("Greetings");

  project.edit("config/shared/site.yaml", / {2}- dst: www[^#]*?"0640"\n/, "");
  await project.up();
  expect(await sshd.run(`cd ${SITE}/www; cat index.html; stat -c '%U %a' index.html`)).toBe("original\napp 644\n");

  await project.run("pulumi destroy --yes --skip-preview");
  for (const name of ["nginx.conf", "health.curl", "sites-available", "sites-enabled"]) {
    expect(existsSync(sshd.path(`${SITE}/${name}`)), name).toBe(false);
  }
  expect(await sshd.run(`cat ${SITE}/www/index.html`)).toBe("original\n");
});

test("under steady requests, a change that fails nginx -t or the health check is restored, and none is lost", async () => {
  const { sshd, project, page } = await nginxProject();
  await project.up();
  const contents = () => sshd.run(`cd ${SITE}; cat nginx.conf sites-available/site.conf health.curl`);
  const good = await contents();

  let asking = true;
  onTestFinished(() => {
    asking = false;
  });
  const answers = [];
  const requests = (async () => {
    while (asking) {
      answers.push(await page().then(async (response) => (await response.text()) && response.status, String));
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  })();

  project.edit("config/web1.yaml", "workers: 2", "workers: 1");
  project.edit("config/templates/health.curl.j2", "max-time = 2", "max-time = 3");
  project.edit("config/templates/site.conf.j2", "root www;", "root www; no_such_directive;");
  expect(await project.up("", "fails")).toContain('unknown directive "no_such_directive"');
  expect(await contents()).toBe(good);

  project.edit("config/templates/site.conf.j2", " no_such_directive;", "");
  project.edit("config/templates/health.curl.j2", "/health", "/ready");
  project.edit("config/shared/site.yaml", "health_timeout: 10s", "health_timeout: 1s");
  expect(await project.run("pulumi-tmpl up --stack web1 -y", 13)).toContain("404");
  expect(await contents()).toBe(good);

  project.edit("config/templates/site.conf.j2", "location = /health", "location = /ready");
  project.edit("config/shared/site.yaml", "health_timeout: 1s", "health_timeout: 30s");
  await project.up();
  expect(await contents()).toMatch(/worker_processes 1;.*location = \/ready.*max-time = 3/s);

  asking = false;
  await requests;
  expect(answers.length).toBeGreaterThan(20);
  expect(new Set(answers)).toEqual(new Set([200]));
});
