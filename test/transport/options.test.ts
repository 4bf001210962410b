import { expect, test } from "vitest";
import { connect, parseConnection } from "../../provider/transport/index.js";

test.each([
  ["web1", { host: "web1" }],
  ["local", { host: "local" }],
  [" deploy@web1:2222\n", { host: "web1", port: 2222, user: "deploy" }],
  ["ssh://deploy@web1:2222/", { host: "web1", port: 2222, user: "deploy" }],
  ["ann@corp.example@web1", { host: "web1", user: "ann@corp.example" }],
  ["CORP\\ann@web1", { host: "web1", user: "CORP\\ann" }],
  ["::1", { host: "::1" }],
  ["root@fe80::1%eth0", { host: "fe80::1%eth0", user: "root" }],
  ["[2001:db8::1]:22", { host: "2001:db8::1", port: 22 }],
  [
    { host: "[::1]", port: "22", user: undefined, password: null },
    { host: "::1", port: 22 },
  ],
  [
    { host: "a", proxy: "ops@b:23" },
    { host: "a", proxy: { host: "b", port: 23, user: "ops" } },
  ],
])("%j is understood", (given, expected) => {
  expect(parseConnection(given)).toStrictEqual(expected);
});

test.each([
  [undefined, 'must be "[user@]host[:port]"'],
  [["web1"], 'must be "[user@]host[:port]"'],
  ["", 'must be "[user@]host[:port]"'],
  ["web1:ssh", "connection.port must be a whole number"],
  ["web1:70000", "connection.port must be a whole number"],
  ["-v", "connection.host must be"],
  ["web 1", "connection.host must be"],
  ["$(id)@web1", "connection.user must be"],
  [{}, "connection.host is missing"],
  [{ host: "deploy@web1" }, "user and port are fields of their own"],
  [{ host: "a", pasword: "x" }, "Did you mean password?"],
  [{ host: "a", sudo_password: "x" }, "Did you mean sudoPassword?"],
  [{ host: "a", username: "x" }, "Did you mean user?"],
  [{ host: "a", constructor: 1 }, "The fields are host, port"],
  [{ host: "a", proxy: { host: "b", sudo: true } }, "connection.proxy.sudo is not a field"],
  [{ host: "a", hostKeyPolicy: "off" }, '"strict" or "accept-new"'],
  [{ host: "a", hostKey: "SHA256:abc" }, "must be a public key"],
  [{ host: "a", journal: "kept" }, "journal must be a folder below"],
  [{ host: "a", journal: "~/" }, "journal must be a folder below"],
  [{ host: "a", dialErrorLimit: -2 }, "-1 for no limit"],
])("%j is refused", (given, message) => {
  expect(() => parseConnection(given)).toThrow(message);
});

test("all mistakes are reported together", () => {
  expect(() => parseConnection({ port: 0, sudo: 1 })).toThrow(/port must.*\n.*sudo must.*\n.*host is missing/);
});

test.each([
  "ann:hunter2@web1",
  { host: "a", sudoPassword: "hunter2\n" },
  { host: "a", hostKey: "hunter2" },
  { host: "a", passwrd: "hunter2" },
])("the error for %j does not show the secret", (given) => {
  expect(() => parseConnection(given)).toThrow(/^(?!.*hunter2)connection/s);
});

test("equal options give one transport, however they are written", () => {
  expect(connect("a@b:1")).toBe(connect({ port: 1, user: "a", host: "b", sudo: undefined }));
  expect(connect("a@b:1")).not.toBe(connect("a@b:2"));
});
