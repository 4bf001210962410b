// Servers for a team's state, on loopback. scripts/setup.sh says where their programs are.

import assert from "node:assert/strict";
import { chownSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa } from "execa";
import { freePort } from "./sshd.js";

/** Takes what is to be done at the end, the last first. */
type Cleaning = (step: () => unknown) => void;

export const PASSWORD = "pg-s3cr3t";
const NOBODY = 65534;

/** moto's S3 with one bucket, and its KMS. */
export async function startAws(onEnd: Cleaning) {
  const port = await freePort();
  const endpoint = `http://127.0.0.1:${port}`;
  const server = execa(required("MOTO_SERVER"), ["-H", "127.0.0.1", "-p", String(port)], { reject: false });
  onEnd(() => stop(server, "SIGTERM"));
  await says(server, "Running on");
  const call = async (service: string, path: string, method: string, headers = {}, body = undefined) => {
    // moto tells the service from the credential's scope, and at first checks no signature.
    const Authorization = `AWS4-HMAC-SHA256 Credential=dummy/20240101/us-east-1/${service}/aws4_request`;
    const response = await fetch(endpoint + path, { method, headers: { Authorization, ...headers }, body });
    assert.equal(response.status, 200);
    return response;
  };
  const kms = async (action: string, body: object) =>
    call(
      "kms",
      "/",
      "POST",
      { "X-Amz-Target": `TrentService.${action}`, "Content-Type": "application/x-amz-json-1.1" },
      JSON.stringify(body),
    );
  await call("s3", "/state", "PUT");
  return {
    env: {
      PULUMI_BACKEND_URL: `s3://state?endpoint=${endpoint}&region=us-east-1&s3ForcePathStyle=true`,
      AWS_ENDPOINT_URL: endpoint,
      AWS_ACCESS_KEY_ID: "dummy",
      AWS_SECRET_ACCESS_KEY: "dummy",
      AWS_REGION: "us-east-1",
      AWS_EC2_METADATA_DISABLED: "true",
    },
    async createKey() {
      const { KeyMetadata } = await (await kms("CreateKey", {})).json();
      return `awskms://${KeyMetadata.KeyId}?region=us-east-1&endpoint=${endpoint}`;
    },
    put: (key: string, body: string) => call("s3", `/state/${key}`, "PUT", {}, body),
    /** From now on it serves only the keys that this gives. */
    async checkSignatures() {
      const iam = async (fields: object) =>
        (await call("iam", "/", "POST", {}, new URLSearchParams({ UserName: "team", ...fields }))).text();
      const Statement = [{ Effect: "Allow", Action: "s3:*", Resource: "*" }];
      const PolicyDocument = JSON.stringify({ Version: "2012-10-17", Statement });
      await iam({ Action: "CreateUser" });
      await iam({ Action: "PutUserPolicy", PolicyName: "all", PolicyDocument });
      const answer = await iam({ Action: "CreateAccessKey" });
      await call("moto", "/moto-api/reset-auth", "POST", {}, "0");
      const field = (name: string) => new RegExp(`<${name}>(.*?)<`).exec(answer)[1];
      return { AWS_ACCESS_KEY_ID: field("AccessKeyId"), AWS_SECRET_ACCESS_KEY: field("SecretAccessKey") };
    },
    /** Forgets every key and bucket. */
    reset: () => call("moto", "/moto-api/reset", "POST"),
  };
}

/** A cluster of its own that wants a password, run by an unprivileged user. */
export async function startPostgres(onEnd: Cleaning) {
  const folder = mkdtempSync(join(tmpdir(), "tmpl-postgres-"));
  onEnd(() => rmSync(folder, { recursive: true, force: true }));
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
  if (user) chownSync(folder, NOBODY, NOBODY);
  writeFileSync(join(folder, "password"), PASSWORD, { mode: 0o644 });
  const run = (name: string, args: string, options = {}) =>
    execa(join(required("POSTGRES_BIN"), name), args.split(" "), {
      cwd: folder,
      env: {},
      extendEnv: false,
      ...user,
      ...options,
    });
  await run("initdb", "-D data -U team --pwfile=password --auth=scram-sha-256 --no-sync --no-locale -E UTF8");
  const port = await freePort();
  const settings = "-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off -c jit=off";
  const server = run("postgres", `-D data -p ${port} ${settings}`, { reject: false });
  onEnd(() => stop(server, "SIGINT"));
  await says(server, "ready to accept connections");
  return { env: { PULUMI_BACKEND_URL: `postgres://team:${PASSWORD}@127.0.0.1:${port}/postgres?sslmode=disable` } };
}

function required(name: string) {
  assert.ok(process.env[name], `${name}, which scripts/setup.sh sets`);
  return process.env[name];
}

function says(server, words: string) {
  let said = "";
  return new Promise((resolve, reject) => {
    server.stderr.on("data", (chunk) => {
      said += chunk;
      if (said.includes(words)) resolve(undefined);
    });
    server.then(({ message }) => reject(new Error(`The server did not start: ${message}`)));
  });
}

async function stop(server, signal: string) {
  server.kill(signal);
  await server;
}
