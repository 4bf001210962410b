// Reads a checkpoint from an `s3://` backend, which would otherwise take a start of the engine for each stack.

import { existsSync, readFileSync } from "node:fs";
import type { Agent } from "node:https";
import { homedir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import type { SecureContext } from "node:tls";
import type { Credentials } from "aws4";
import { remember } from "../../common/index.js";
import { type Checkpoint, COMPRESSED, parseCheckpoint } from "../checkpoint.js";
import { wholeEnvironment } from "../environment.js";
import type { Project } from "../types.js";
import { shortcutsAllowed } from "./switch.js";

interface Bucket {
  /** With a slash at its end. */
  url: string;
  /** Begins every key of the backend. */
  prefix: string;
  region: string;
  credentials: Credentials;
  /** A file of the certificates to trust, in place of the usual ones. */
  authorities: string | undefined;
}

const PLAIN_URL = /^s3:\/\/([a-z\d][a-z\d-]+)((?:\/\w[\w.-]*)*)\/?(?:\?(.*))?$/;
const PLAIN_PARAMETERS = ["region", "endpoint", "s3ForcePathStyle", "use_path_style", "awssdk"];
const PLAIN_VARIABLES = [
  "AWS_ACCESS_KEY_ID AWS_SECRET_ACCESS_KEY AWS_SESSION_TOKEN AWS_CREDENTIAL_EXPIRATION AWS_EC2_METADATA_DISABLED",
  "AWS_REGION AWS_DEFAULT_REGION AWS_ENDPOINT_URL AWS_ENDPOINT_URL_S3 AWS_CONFIG_FILE AWS_CA_BUNDLE AWS_PAGER",
].flatMap((line) => line.split(" "));
/** The variables, and the keys of AWS's configuration file, that may lead the engine's client another way. */
const OTHER_WAY = /^(?:AWS_|https?_proxy$)/i;
const OTHER_WAY_IN_FILE = /endpoint|ca_bundle/i;
const PATIENCE_MS = 5000;

/** Once a bucket has refused us, the engine reads its other stacks. */
const refused = new WeakSet<Project>();

/** Gives nothing unless the stack has one plain checkpoint, and the keys of the environment can read it. */
export async function fetchCheckpoint(project: Project, stack: string): Promise<Checkpoint | undefined> {
  if (!shortcutsAllowed() || refused.has(project) || !/^\w[\w.-]*$/.test(stack)) return undefined;
  try {
    const bucket = findBucket(project);
    if (bucket === undefined) return undefined;
    const key = `${bucket.prefix}.pulumi/stacks/${project.name}/${stack}.json`;
    const listing = await get(bucket, `?list-type=2&max-keys=1000&prefix=${encodeURIComponent(key)}`);
    const has = (suffix: string): boolean => listing.includes(`<Key>${key}${suffix}</Key>`);
    const isAlone = listing.includes("<IsTruncated>false<") && has("") && !COMPRESSED.some(has);
    return isAlone ? parseCheckpoint(await get(bucket, key)) : undefined;
  } catch {
    refused.add(project);
    return undefined;
  }
}

/** Where the engine would ask, if the URL and the environment say so plainly. A profile or a role is the engine's. */
export function findBucket({ backend, folder }: Project): Bucket | undefined {
  const [, name, path, query] = PLAIN_URL.exec(backend) ?? [];
  const env = wholeEnvironment(folder);
  const { AWS_ACCESS_KEY_ID: accessKeyId, AWS_SECRET_ACCESS_KEY: secretAccessKey } = env;
  if (!name || !accessKeyId || !secretAccessKey || mayGoAnotherWay(env)) return undefined;
  const parameters = new URLSearchParams(query);
  if ([...parameters.keys()].some((key) => !PLAIN_PARAMETERS.includes(key))) return undefined;

  const region = parameters.get("region") || env.AWS_REGION || env.AWS_DEFAULT_REGION || "";
  const endpoint = parameters.get("endpoint") || env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL;
  const isByPath = [parameters.get("s3ForcePathStyle"), parameters.get("use_path_style")].includes("true");
  const isOfAws = !endpoint && /^(?:af|ap|ca|eu|il|me|mx|sa|us)-[a-z]+-\d$/.test(region);
  const server = /^(https?:\/\/)([\w.:-]+)\/?$/.exec(isOfAws ? `https://s3.${region}.amazonaws.com` : (endpoint ?? ""));
  if (!server || !region || !(isOfAws || isByPath)) return undefined;
  const [, scheme, host] = server;
  return {
    url: isByPath ? `${scheme}${host}/${name}/` : `${scheme}${name}.${host}/`,
    prefix: `${path}/`.slice(1),
    region,
    credentials: { accessKeyId, secretAccessKey, sessionToken: env.AWS_SESSION_TOKEN || undefined },
    authorities: env.AWS_CA_BUNDLE || env.SSL_CERT_FILE,
  };
}

function mayGoAnotherWay(environment: NodeJS.ProcessEnv): boolean {
  const file = environment.AWS_CONFIG_FILE || join(homedir(), ".aws", "config");
  return (
    Object.entries(environment).some(
      ([name, value]) => value && OTHER_WAY.test(name) && !PLAIN_VARIABLES.includes(name),
    ) ||
    (existsSync(file) && OTHER_WAY_IN_FILE.test(readFileSync(file, "utf8")))
  );
}

/** Not `fetch`, which takes longer to load than these requests take. Rejects on any answer but the whole object. */
function get({ url, region, credentials, authorities }: Bucket, rest: string): Promise<string> {
  const target = new URL(url + rest);
  const { sign }: typeof import("aws4") = require("aws4");
  const isSecure = target.protocol === "https:";
  const http: typeof import("node:http") = require(isSecure ? "node:https" : "node:http");
  const agent = isSecure && authorities ? agentTrusting(authorities) : undefined;
  const { headers } = sign(
    { service: "s3", region, host: target.host, path: target.pathname + target.search },
    credentials,
  );
  return new Promise((resolve, reject) => {
    const request = http.get(target, { agent, headers, timeout: PATIENCE_MS }, (response) =>
      response.statusCode === 200 ? resolve(text(response)) : request.destroy(new Error("refused")),
    );
    request.on("error", reject).on("timeout", () => request.destroy(new Error("silent")));
  });
}

const agents = new Map<string, Agent>();

function agentTrusting(file: string): Agent {
  const https: typeof import("node:https") = require("node:https");
  const tls: typeof import("node:tls") = require("node:tls");
  const trust = (): SecureContext => tls.createSecureContext({ ca: readFileSync(file) });
  return remember(agents, file, () => new https.Agent({ keepAlive: true, secureContext: trust() }));
}
