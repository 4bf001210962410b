import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import type { ConnectionOptions } from "../../provider/transport/types.js";
import { PASSWORD } from "../support/sshd.js";
import { CLIENTS, configured, failure, output, useSshd, whoami } from "./support.js";

const sshd = useSshd({ users: { carol: "/bin/sh", dave: "/bin/sh", erin: "/bin/sh" } });
const as = (user: string, options: Partial<ConnectionOptions>): ConnectionOptions => ({
  ...sshd.connection(),
  user,
  ...options,
});
const input = [Buffer.from("only this\n")];

beforeAll(async () => {
  await sshd.run(`printf '%s\\n' 'auth required pam_unix.so nodelay' \\
      'account required pam_permit.so' 'session required pam_permit.so' >/etc/pam.d/sudo
    printf '%s\\n' 'carol,dave,erin ALL=(ALL) ALL' 'Defaults:dave requiretty' \\
      'Defaults:carol timestamp_timeout=0, lecture=always, passprompt="Kennwort? ", log_input, log_output' >/etc/sudoers.d/more`);
});

test("sudo works as root or as another user, in that user's home", async () => {
  expect(await output(as("deploy", { sudo: true }), 'id -un; echo "$HOME"')).toBe("root\n/home/root\n");
  expect(await output(as("deploy", { sudo: "app" }), "id -un; pwd")).toBe("app\n/home/app\n");
  expect(await whoami(as("admin", { sudo: "app", sudoPassword: PASSWORD }))).toBe("app");
  expect(await whoami(as("deploy", { sudo: false }))).toBe("deploy");
});

test("sudo is not needed to stay who one is", async () => {
  expect(await whoami(as("app", { sudo: "app" }))).toBe("app");
});

test.each(CLIENTS)(
  "a password works with $client despite a lecture, logging and no memory of it",
  async ({ settings }) => {
    const connection = { ...configured(sshd, ...settings), user: "carol", sudo: true, sudoPassword: PASSWORD };
    expect(await output(connection, "id -un; cat", { input })).toBe("root\nonly this\n");
    expect(await output(connection, "cat")).toBe("");
  },
);

test("a password that sudo does not ask for is neither data nor a command", async () => {
  expect(await output(as("deploy", { sudo: true, sudoPassword: "echo leaked" }), "cat", { input })).toBe("only this\n");

  const connection = as("erin", { sudo: true, sudoPassword: PASSWORD });
  await output(connection, "echo 'erin ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/now-free");
  expect(await output(connection, "cat", { input })).toBe("only this\n");
});

test("what sudo refuses is reported in its words", async () => {
  expect(await failure(as("deploy", { sudo: "nobody-at-all" }))).toContain("unknown user");
  expect(await failure(as("dave", { sudo: true, sudoPassword: PASSWORD }))).toContain("must have a tty");
});

test("a host without sudo says so", async () => {
  await sshd.run(`mkdir /run/bare; ln -s /bin/sh /run/bare; printf '#!/bin/sh\\nPATH=/run/bare exec sh "$@"\\n' >/run/bare-login
    chmod 755 /run/bare-login; sed -i '/^dave:/s,/bin/sh,/run/bare-login,' /etc/passwd`);
  expect(await failure(as("dave", { sudo: true }))).toContain("Install sudo, or log in as root");
});

test("sudo works on this machine too, with and without a password", async () => {
  const program = `const { connect } = require(${JSON.stringify(join(__dirname, "../../dist/transport"))});
    const become = async (sudoPassword) => (await connect({ host: "local", sudo: "app", sudoPassword }).run("id -un")).stdout;
    import("${require.resolve("execa")}").then(async () => {
      process.stdout.write(await become());
      process.chdir("/");
      process.setuid("admin");
      process.stdout.write(await become("${PASSWORD}"));
    });`;
  writeFileSync(join(sshd.scratch, "local.cjs"), program);
  expect(await sshd.run(`${process.execPath} ${sshd.scratch}/local.cjs`)).toBe("app\napp\n");
});
