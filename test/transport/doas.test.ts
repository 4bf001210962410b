import { beforeAll, expect, test } from "vitest";
import type { ConnectionOptions } from "../../provider/transport/types.js";
import { PASSWORD } from "../support/sshd.js";
import { failure, output, useSshd, whoami } from "./support.js";

const both = useSshd();
const onlyDoas = useSshd({ tools: "BusyBox", sh: "busybox" });
const as = (user: string, options: Partial<ConnectionOptions> = {}, sshd = onlyDoas): ConnectionOptions => ({
  ...sshd.connection(),
  user,
  sudo: true,
  ...options,
});

beforeAll(async () => {
  await both.run("echo 'permit nopass app' >/etc/doas.conf");
  await onlyDoas.run(`printf '%s\\n' 'permit nopass keepenv deploy' 'permit admin' >/etc/doas.conf
    rm /run/tools/sudo; ln -s "$(command -v doas)" /run/tools`);
});

test("a host with only doas works as root or as another user, in that user's home", async () => {
  const script = 'id -un; echo "$HOME"; pwd; cat';
  const input = [Buffer.from("in")];
  expect(await output(as("deploy"), script, { input })).toBe("root\n/home/root\n/home/root\nin");
  expect(await output(as("deploy", { sudo: "app", sudoPassword: "unused" }), script)).toBe(
    "app\n/home/app\n/home/app\n",
  );
});

test("a doas that wants a password, or has no rule, is reported with the rule that it needs", async () => {
  expect(await failure(as("admin", { sudoPassword: PASSWORD }))).toMatch(
    /^web1: doas to root failed \(doas: Auth\w+ required\).*permit nopass/,
  );
  expect(await failure(as("app"))).toMatch(/not permitted.*permit nopass/);
});

test("sudoMethod chooses, and otherwise sudo goes first", async () => {
  expect(await whoami(as("app", { sudoMethod: "doas" }, both))).toBe("root");
  expect(await failure(as("app", {}, both))).toContain("sudo to root failed");
  expect(await failure(as("deploy", { sudoMethod: "sudo" }))).toContain("Install sudo");
});
