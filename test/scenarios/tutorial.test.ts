import { expect, onTestFinished, test } from "vitest";
import { startAws } from "../support/backends.js";
import { readPage } from "../support/manual.js";
import { Folder } from "./support/project.js";
import { followPage, nginxHosts, pageBefore } from "./support/reader.js";

test("the tutorial works as written, and prints what it shows", async () => {
  const [sshd, aws] = await Promise.all([nginxHosts(2), startAws(onTestFinished)]);
  const { PULUMI_BACKEND_URL: bucket, ...credentials } = aws.env;
  const project = new Folder();
  Object.assign(project.env, credentials);
  const page = readPage("docs/tutorial.md").replace("=s3://example-state", `='${bucket}'`);
  expect(await followPage(page, sshd, project)).toBeGreaterThan(25);
  expect(await sshd.run("ls /etc/nginx/conf.d", "web2")).toBe("");
});

test("the README's first example works as written, in a project that init has made", async () => {
  const sshd = await nginxHosts(1);
  const project = new Folder();
  await project.run("pulumi-tmpl init");
  Object.assign(project.env, { PULUMI_BACKEND_URL: `file://${project.root}`, PULUMI_CONFIG_PASSPHRASE: "test" });
  expect(await followPage(pageBefore("README.md", "Try it"), sshd, project)).toBeGreaterThan(3);
  expect(await sshd.run("cat /etc/nginx/conf.d/limits.conf")).toBe("client_max_body_size 50m;");
});
