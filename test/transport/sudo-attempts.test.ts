// What sudo costs an account, as counted by pam_faillock, which is what locks it.
import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import type { ConnectionOptions } from "../../provider/transport/types.js";
import { PASSWORD } from "../support/sshd.js";
import { failure, output, useSshd, whoami } from "./support.js";

const PAM = [
  "auth [success=1 default=bad] pam_unix.so nodelay",
  "auth [default=die] pam_faillock.so authfail deny=99 nodelay",
  "auth required pam_permit.so",
  "account required pam_permit.so",
  "session required pam_permit.so",
];
const programs = [["sudo", ""], ...(process.env.SUDO_RS ? [["sudo-rs", process.env.SUDO_RS]] : [])];

describe.each(programs)("with %s", (_name, binary) => {
  const sshd = useSshd({ users: { carol: "/bin/sh" } });
  const as = (user: string, sudoPassword?: string): ConnectionOptions => ({
    ...sshd.connection(),
    user,
    sudo: true,
    sudoPassword,
  });
  const attempts = async (): Promise<number> => (await sshd.run("faillock")).match(/ V$/gm)?.length ?? 0;

  beforeAll(async () => {
    await sshd.run(`echo '${PAM.join("\n")}' >/etc/pam.d/sudo; mkdir /run/faillock
      sed -i '1c Defaults timestamp_timeout=0' /etc/sudoers; echo 'carol ALL=(ALL) ALL' >>/etc/sudoers`);
    if (binary) await sshd.run(`install -m 4755 '${binary}' /run/sudo-rs; mount --bind /run/sudo-rs /usr/bin/sudo`);
  });
  beforeEach(async () => void (await sshd.run("rm -f /run/faillock/*")));

  test("a wrong password costs one attempt, however many callers wait or come later", async () => {
    const connection = as("admin", "hunter2");
    const messages = [...(await Promise.all([failure(connection), failure(connection)])), await failure(connection)];
    expect(await attempts()).toBe(1);
    expect([...new Set(messages)]).toEqual([
      expect.stringMatching(/^web1: sudo to root failed \(the password was not accepted\). Check sudoPassword/),
    ]);
  });

  test("the right password, a needless one and a missing one cost none", async () => {
    expect(await output(as("admin", PASSWORD), "id -un; cat", { input: [Buffer.from("in")] })).toBe("root\nin");
    expect([await whoami(as("deploy")), await whoami(as("deploy", "hunter2"))]).toEqual(["root", "root"]);
    expect(await failure(as("admin"))).toMatch(/password is required.*Set sudoPassword/);
    expect(await failure(as("app", PASSWORD))).toMatch(/failed \((app is not in the sudoers|sudo-rs: I'm sorry)/);
    expect(await attempts()).toBe(0);
  });

  test("a password that changes between two scripts costs one attempt", async () => {
    const connection = as("carol", PASSWORD);
    await output(connection, "sed -i '/^carol:/s/h2Wb/Wbh2/' /etc/shadow");
    for (const _ of [1, 2]) expect(await failure(connection)).toContain("no longer accepted");
    expect(await attempts()).toBe(1);
  });
});
