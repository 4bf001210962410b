import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Folder, program } from "./support/project.js";

const SECRET = "hunter2-hunter2";
const CONFIG = {
  "config/tmpl.yaml": `files: [{ dst: ~/large, src: t, validate: 'sh "$HOME/gate" %s' }]`,
  "config/t": "{{ secret('db') * 5000 }}",
  ".home/gate": 'touch "$HOME/reached"; while [ -d "$HOME" ] && [ ! -e "$HOME/open" ]; do sleep 0.1; done',
};

test.each([
  ["pulumi-tmpl up config -y", "SIGTERM"],
  ["pulumi-tmpl up config -y", "SIGKILL"],
  ["pulumi up --yes --skip-preview", "SIGHUP"],
])("%s keeps a large secret unreadable, and leaves no folder after %s", async (command, signal) => {
  const isPlain = command.startsWith("pulumi ");
  const project = new Folder({ ...CONFIG, ...(isPlain && program('new tmpl.Fleet("site", { config: "config" });')) });
  const TMPDIR = project.path("temporary");
  mkdirSync(TMPDIR);
  Object.assign(project.env, { TMPDIR, TMPL_SECRET_DB: SECRET });
  if (isPlain) await project.run("pulumi stack init localhost");

  const running = project.start(command, { detached: true });
  try {
    await expect.poll(() => existsSync(project.path(".home/reached")), { timeout: 120_000 }).toBe(true);
    const contents = readdirSync(TMPDIR)
      .flatMap((folder) => readdirSync(join(TMPDIR, folder)).map((name) => join(TMPDIR, folder, name)))
      .filter((path) => statSync(path).isFile())
      .map((path) => readFileSync(path, "latin1"));
    expect(contents.map(({ length }) => length)).toContain(SECRET.length * 5000);
    expect(contents.filter((content) => content.includes(SECRET)).length).toBe(0);
  } finally {
    process.kill(-running.pid, signal);
    project.write({ ".home/open": "" });
    await running;
  }
  const scratch = () => readdirSync(TMPDIR).filter((name) => /^pulumi-tmpl-\w{6}$/.test(name));
  await expect.poll(scratch, { timeout: 60_000 }).toEqual([]);
});
