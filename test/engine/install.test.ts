import { createHash } from "node:crypto";
import { chmodSync, chownSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { folderWith } from "../cli/support.js";
import { listen } from "../support/ports.js";

const INSTALLER = join(__dirname, "..", "..", "scripts", "install-engine");
const VERSION = /^version=(.*)/m.exec(readFileSync(INSTALLER, "utf8"))?.[1];
const ARCHIVE = `pulumi-v${VERSION}-${process.platform}-${process.arch}.tar.gz`;
const ENGINE = `pulumi-tmpl/engine-${VERSION}`;
const STRANGER = 54321;

/** A release on loopback, and a machine whose curl can reach nothing else and whose Go builds nothing. */
async function release({ list = (digest) => `${digest}  ${ARCHIVE}\n`, redirect = /^$/, to = "https" } = {}) {
  const { cwd, read } = folderWith({
    "pulumi/pulumi": "genuine",
    "bin/curl": '#!/bin/sh\nexec /usr/bin/curl -q --config "$DESK/curlrc" "$@"\n',
    "bin/go": "#!/bin/sh\nexit 1\n",
    "bin/sleep": "#!/bin/sh\n",
    "bin/getent": '#!/bin/sh\necho "me:x:0:0::$DESK/own:/bin/sh"\n',
  });
  const sh = (line) => execa("sh", ["-c", line], { cwd });
  await sh(`chmod +x bin/* pulumi/pulumi && tar --owner=${STRANGER} -czf archive pulumi`);
  await sh(
    "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=get.pulumi.com",
  );
  const archive = readFileSync(join(cwd, "archive"));
  const files = {
    [ARCHIVE]: archive,
    [`pulumi-${VERSION}-checksums.txt`]: list(createHash("sha256").update(archive).digest("hex")),
  };
  const serve = ({ url }, response) => {
    const file = files[url.split("/").at(-1)];
    if (url.startsWith("/releases") && redirect.test(url))
      response.writeHead(302, { location: `${to}://get.pulumi.com/moved${url}` }).end();
    else response.writeHead(file === undefined ? 404 : 200).end(file);
  };
  const plain = await listen(http.createServer(serve));
  const secure = await listen(https.createServer({ key: read("key"), cert: read("cert") }, serve));
  const settings = [`connect-to :80:127.0.0.1:${plain}`, `connect-to ::127.0.0.1:${secure}`, `cacert ${cwd}/cert`];
  await sh(`printf -- '--%s\\n' '${settings.join("' '")}' > curlrc`);
  const env = { PATH: `${cwd}/bin:/usr/bin:/bin`, HOME: cwd, DESK: cwd };
  const run = (args = [], more = {}) =>
    execa("sh", [INSTALLER, ...args], { env: { ...env, ...more }, extendEnv: false, reject: false });
  return { cwd, run };
}

test("a download that matches the list is installed as ours, through a redirect to HTTPS", async () => {
  const list = (digest) => `${"0".repeat(64)}  ${ARCHIVE}.sig\r\n${digest}  ${ARCHIVE}\r\n`;
  const { cwd, run } = await release({ list, redirect: /./ });
  const { stdout } = await run();
  expect(stdout).toBe(join(cwd, ".cache", ENGINE));
  expect(readFileSync(join(stdout, "pulumi"), "utf8")).toBe("genuine");
  expect(statSync(join(stdout, "pulumi")).uid).toBe(process.geteuid());
  expect((await run(["--find"])).stdout).toBe(stdout);
});

test.each([
  ["another digest", { list: () => `${"0".repeat(64)}  ${ARCHIVE}\n` }, /list has 0{64}/],
  ["no line in the list", { list: (digest) => `${digest}  other.tar.gz\n` }, /list has none for it/],
  ["no list", { list: () => undefined }, /404/],
  ["a list that is redirected to HTTP", { redirect: /txt$/, to: "http" }, /Protocol "http"/],
  ["an archive that is redirected to HTTP", { redirect: /gz$/, to: "http" }, /Protocol "http"/],
])("a download with %s is not installed", async (_name, fault, message) => {
  const { cwd, run } = await release(fault);
  expect(await run()).toMatchObject({ exitCode: 1, stderr: expect.stringMatching(message) });
  expect(readdirSync(join(cwd, ".cache", "pulumi-tmpl"))).toEqual([]);
});

test("an engine that other users can change is not used", async () => {
  const { run } = await release();
  chmodSync(join((await run()).stdout, "pulumi"), 0o777);
  expect(await run(["--find"])).toMatchObject({ exitCode: 1, stdout: "" });
  expect((await run()).stderr).toContain("other users can change");
});

test.runIf(process.geteuid() === 0)("root with another user's HOME or cache uses its own", async () => {
  const { cwd, run } = await release();
  const theirs = join(cwd, "theirs");
  mkdirSync(theirs);
  await run([], { HOME: theirs });
  chownSync(theirs, STRANGER, STRANGER);
  expect(existsSync(join(theirs, ".cache", ENGINE, "pulumi"))).toBe(true);

  expect((await run([], { HOME: theirs })).stdout).toBe(join(cwd, "own/.cache", ENGINE));
  expect((await run([], { XDG_CACHE_HOME: join(theirs, ".cache") })).stdout).toBe(join(cwd, ".cache", ENGINE));
});
