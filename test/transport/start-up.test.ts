// Start-up files that stand between sshd and our sh.
import { existsSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { closeAll } from "../../provider/transport/index.js";
import type { ConnectionOptions } from "../../provider/transport/types.js";
import { type Sshd, startSshd } from "../support/sshd.js";
import { CLIENTS, configured, eventually, failure, output, scratchFile } from "./support.js";

const users = ["any", "fisher", "reader", "muxer", "slow"];
let sshd: Sshd;

// Not useSshd, which closes every connection after each test: those that wait for a silence do so together.
beforeAll(async () => {
  sshd = await startSshd({ users: Object.fromEntries(users.map((user) => [user, "/bin/bash"])) });
  await sshd.run(`echo 'any ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers.d/any
    su fisher -c 'mkdir -p ~/.local/share/fish/generated_completions'`);
});
afterAll(async () => {
  await closeAll();
  await sshd.stop();
});

function startingWith(bashrc: string, user = "any", settings: string[] = []): ConnectionOptions {
  writeFileSync(sshd.path(`/home/${user}/.bashrc`), `${bashrc}\n`);
  return { ...configured(sshd, ...settings), user };
}

async function expectSh(connection: ConnectionOptions): Promise<void> {
  // Only sh splits the variable.
  const script = 'words="a b"\nprintf "<%s>" $words; cat';
  expect(await output(connection, script, { input: [Buffer.from("in")] })).toBe("<a><b>in");
}

describe.each(CLIENTS)("with $client", ({ settings }) => {
  test.each(["exec zsh", "exec tcsh", "zsh", "read -r answer"])("sh runs the script after %s", async (bashrc) => {
    const connection = startingWith(bashrc, "any", settings);
    await expectSh(connection);
    await expectSh({ ...connection, sudo: true });
  });
});

test("a start-up file that a script has just written does not stop the next", async () => {
  const connection = startingWith("");
  await output(connection, "rm -f .bashrc; echo 'exec zsh' >.bashrc");
  await expectSh(connection);
});

test("a shell that ends early is not waited for, though the login shell goes on", async () => {
  expect(await failure({ ...startingWith("zsh"), sudo: "nobody-at-all" })).toContain("unknown user");
});

test("input that a script leaves unread is not run by the shell that the login shell starts afterwards", async () => {
  const [ran, over] = [scratchFile(sshd), scratchFile(sshd)];
  const connection = startingWith(`trap ': >${over}' EXIT; zsh`);
  await output(connection, "read -r first", { input: [Buffer.from(`first\n: >${ran}\n`)] });
  await eventually(() => expect(existsSync(over)).toBe(true));
  expect(existsSync(ran)).toBe(false);
});

test.concurrent.each([
  ["exec fish", "fisher", /start-up file of the login shell reads the input.*fish/],
  ["cat >/dev/null", "reader", /start-up file of the login shell reads the input/],
  ["exec tmux", "muxer", /did not start sh.*start-up file.*tmux/],
])("%s is named as the cause, and the remedy works as printed", async (bashrc, user, cause) => {
  const message = await failure(startingWith(bashrc, user));
  expect(message).toMatch(cause);
  await expectSh(startingWith(message.split('"')[1].replace("exec fish", bashrc), user));
});

test.concurrent("a login that is only slow is waited for", async () => {
  await expectSh(startingWith("[ -e once ] || { : >once; sleep 4; }", "slow"));
});
