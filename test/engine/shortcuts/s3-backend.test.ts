import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { pipeline } from "node:stream";
import { createServer } from "node:tls";
import { execa } from "execa";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { startAws } from "../../support/backends.js";
import { listen } from "../../support/ports.js";
import { built, deployFile, embeddedEngine, withoutShortcuts, workplace } from "../support.js";

const { fetchCheckpoint, findBucket } = built("engine/shortcuts/s3-backend.js");

const ends = [];
let aws: Awaited<ReturnType<typeof startAws>>;
beforeAll(async () => {
  aws = await startAws((step) => ends.push(step));
});
afterAll(() => Promise.all(ends.map((step) => step())));

/** A workplace with these variables, and none of the caller's AWS settings, certificates or proxies. */
function placeWith(variables) {
  const place = workplace();
  const inherited = Object.keys(process.env).filter((name) => /^AWS_|^SSL_CERT_|_proxy$/i.test(name));
  for (const name of inherited) vi.stubEnv(name, undefined);
  const all = { AWS_CONFIG_FILE: place.path("aws"), ...variables };
  for (const [name, value] of Object.entries(all)) vi.stubEnv(name, value);
  return place;
}

test("a checkpoint is what the engine exports, and one that is missing or compressed is left to it", async () => {
  const place = placeWith(aws.env);
  const engine = await embeddedEngine(
    place.path("state"),
    aws.env.PULUMI_BACKEND_URL.replace("state?", "state/team/site?"),
  );
  const read = (stack = "dev") => fetchCheckpoint(engine.project, stack);
  await deployFile(engine, place.path("größe"));
  const { deployment } = JSON.parse(await engine.run("dev", ["stack", "export"]));
  expect(deployment.resources).toHaveLength(4);
  expect([await read("de"), await withoutShortcuts(read)]).toEqual([undefined, undefined]);
  expect(await read()).toEqual({ deployment, holdsSecrets: false });

  await aws.put("team/site/.pulumi/stacks/app/dev.json.zst", "newer");
  expect(await read()).toBeUndefined();
});

test("over TLS, only a certificate that the engine would trust is trusted", async () => {
  const place = placeWith(aws.env);
  const subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"];
  const request = "req -x509 -newkey ed25519 -nodes -keyout key -out cert".split(" ");
  await execa("openssl", [...request, ...subject], { cwd: place.root });
  const [key, cert] = ["key", "cert"].map((name) => readFileSync(place.path(name)));
  const { port } = new URL(aws.env.AWS_ENDPOINT_URL);
  const server = createServer({ key, cert }, (socket) =>
    pipeline(socket, connect(Number(port), "127.0.0.1"), socket, () => {}),
  );
  const securePort = await listen(server);
  await aws.put(".pulumi/stacks/app/tls.json", '{"version": 3, "checkpoint": {}}');
  const backend = `s3://state?endpoint=https://127.0.0.1:${securePort}&s3ForcePathStyle=true`;
  const read = async () => fetchCheckpoint((await embeddedEngine(place.path("state"), backend)).project, "tls");
  expect(await read()).toBeUndefined();
  vi.stubEnv("AWS_CA_BUNDLE", place.path("cert"));
  expect(await read()).toEqual({ deployment: {}, holdsSecrets: false });
});

// This is the last test to use the server, which refuses the first keys from here on.
test("a server that checks signatures accepts ours, and a refusal is left to the engine", async () => {
  const place = placeWith(aws.env);
  await aws.put(".pulumi/stacks/app/dev.json", '{"version": 3, "checkpoint": {}}');
  const keys = await aws.checkSignatures();
  const read = async () =>
    fetchCheckpoint((await embeddedEngine(place.path("state"), aws.env.PULUMI_BACKEND_URL)).project, "dev");
  for (const [name, value] of Object.entries(keys)) vi.stubEnv(name, value);
  expect(await read()).toEqual({ deployment: {}, holdsSecrets: false });
  vi.stubEnv("AWS_SECRET_ACCESS_KEY", "another");
  expect(await read()).toBeUndefined();
});

const KEYS = { AWS_ACCESS_KEY_ID: "id", AWS_SECRET_ACCESS_KEY: "key", AWS_REGION: "eu-west-1" };

// The addresses are those of AWS's guide to S3. Nothing is sent to them.
test.each([
  ["s3://site", {}, "https://site.s3.eu-west-1.amazonaws.com/"],
  ["s3://site/a/?region=us-east-2&awssdk=v2", {}, "https://site.s3.us-east-2.amazonaws.com/"],
  ["s3://site?use_path_style=true", { AWS_ENDPOINT_URL: "http://127.0.0.1:9/" }, "http://127.0.0.1:9/site/"],
  ["s3://site", { AWS_ENDPOINT_URL: "http://127.0.0.1:9" }, undefined],
  ["s3://site?endpoint=localhost:9&s3ForcePathStyle=true", {}, undefined],
  ["s3://site?profile=team", {}, undefined],
  ["s3://site?region=cn-north-1", {}, undefined],
  ["s3://site.example", {}, undefined],
  ["s3://site/a/../b", {}, undefined],
  ["s3://site", { AWS_REGION: undefined }, undefined],
  ["s3://site", { AWS_SECRET_ACCESS_KEY: undefined }, undefined],
  ["s3://site", { AWS_PROFILE: "team" }, undefined],
  ["s3://site", { AWS_USE_FIPS_ENDPOINT: "true" }, undefined],
  ["s3://site", { https_proxy: "http://127.0.0.1:9" }, undefined],
  ["gs://site", {}, undefined],
])("%s with %o is at %s", (backend, variables, url) => {
  const { root } = placeWith({ ...KEYS, ...variables });
  expect(findBucket({ backend, folder: root })?.url).toBe(url);
});

test("an endpoint in AWS's own configuration file is left to the engine", () => {
  const place = placeWith(KEYS);
  const find = () => findBucket({ backend: "s3://site", folder: place.root });
  place.write({ aws: "[default]\noutput = json\n" });
  expect(find()).toMatchObject({ region: "eu-west-1", prefix: "" });
  place.write({ aws: "[default]\nendpoint_url = http://127.0.0.1:9\n" });
  expect(find()).toBeUndefined();
});
