import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { Client } from "ssh2";
import { messageOf } from "../../common/index.js";
import { type Deadline, setDeadline } from "../deadline.js";
import { excerpt, Failure } from "../failure.js";
import { acceptsNewKeys, addressOf, dialSeconds, type Hop } from "../hop.js";
import { describeKey, distrust, type KnownKeys, knownKeys, recordKey } from "../known-hosts.js";
import { STEP_TIMEOUT_MS } from "../link.js";
import { systemOnlySetting } from "../system/needed.js";
import { chooseAlgorithms, preferSha512 } from "./algorithms.js";
import { Authentication } from "./authentication.js";
import { type Credentials, gatherCredentials } from "./credentials.js";
import { Ssh2Link } from "./link.js";

const SOCKET_ERRORS: Record<string, string> = {
  ECONNREFUSED: "connection refused",
  ENOTFOUND: "the name is unknown",
  EAI_AGAIN: "the name cannot be looked up",
  EHOSTUNREACH: "no route to the host",
  ENETUNREACH: "no route to the network",
  ETIMEDOUT: "no answer",
};

/** What ssh2 would log in with. */
interface Means {
  known: KnownKeys;
  credentials: Credentials;
}

/** Undefined if the login takes the system's ssh. */
export async function gatherMeans(hop: Hop): Promise<Means | undefined> {
  if (systemOnlySetting(hop)) return undefined;
  const known = knownKeys(hop);
  const credentials = await gatherCredentials(hop);
  return credentials.needsSystem || known.authority ? undefined : { known, credentials };
}

/** One attempt to log in with ssh2. */
export async function logIn(hop: Hop, { known, credentials }: Means, via: Ssh2Link | undefined): Promise<Ssh2Link> {
  const socket = via ? await via.tunnel(hop) : openSocket(hop);
  try {
    return await shakeHands(hop, socket, known, new Authentication(hop, credentials));
  } catch (error) {
    socket.destroy();
    throw error;
  }
}

function openSocket({ settings }: Hop): Duplex {
  const family = { inet: 4, inet6: 6 }[settings.get("addressfamily") ?? ""];
  return connect({
    host: settings.hostname,
    port: settings.port,
    family,
    localAddress: settings.get("bindaddress"),
    noDelay: true,
    // Node's default abandons an address that is a quarter of a second away.
    autoSelectFamilyAttemptTimeout: 2000,
  }).unref();
}

function shakeHands(hop: Hop, socket: Duplex, known: KnownKeys, authentication: Authentication): Promise<Ssh2Link> {
  const client = new Client();
  let timer: Deadline | undefined;
  let newKey: Buffer | undefined;
  let banner = "";

  return new Promise<Ssh2Link>((resolve, reject) => {
    const allow = (seconds: number): void => {
      timer?.cancel();
      timer = setDeadline(seconds * 1000, () => {
        const silence = `no answer from ${addressOf(hop)} in ${seconds} s`;
        reject(
          authentication.begun
            ? new Failure("other", `${silence}, during the login. Run again.`)
            : new Failure("dial", silence),
        );
      });
    };
    const hostVerifier = (key: Buffer): boolean => {
      const verdict = judge(key, known);
      if (verdict === "trusted") return true;
      if (verdict === "unknown" && acceptsNewKeys(hop) && (newKey?.equals(key) ?? true)) {
        newKey = key;
        return true;
      }
      reject(distrust(hop, describeKey(key), verdict, known.recordedIn));
      return false;
    };
    const fail = (error: Ssh2Error): void => {
      // ssh2 goes on to the next key when the agent will not sign.
      if (error.level !== "agent") reject(explain(hop, error, authentication, banner));
    };

    client.on("error", fail).on("close", () => fail(new Error("connection closed")));
    client.on("banner", (text) => {
      banner = text;
    });
    client.on("change password", () => reject(authentication.refusal("the password has expired")));
    client.once("handshake", () => {
      allow(STEP_TIMEOUT_MS / 1000);
      // Only now has the server proved that the key is its own.
      if (newKey) acceptKey(hop, newKey);
    });
    client.once("ready", () => resolve(new Ssh2Link(hop, client, socket)));
    client.connect({
      sock: socket,
      username: hop.settings.user,
      readyTimeout: 0,
      algorithms: chooseAlgorithms(hop.settings, known.trusted),
      hostVerifier,
      authHandler: (methods, _partial, next) => next(authentication.next(methods) as Parameters<typeof next>[0]),
    });
    if (hop.settings.rsaSignature === "rsa-sha2-512") preferSha512(client);
    allow(dialSeconds(hop));
    socket.once("data", () => timer?.refresh());
  }).finally(() => timer?.cancel());
}

type Ssh2Error = Error & { level?: string; code?: string | number };

function judge(key: Buffer, known: KnownKeys): "trusted" | "unknown" | "changed" | "revoked" {
  if (known.revoked.some((revoked) => revoked.equals(key))) return "revoked";
  if (known.trusted.some((trusted) => trusted.equals(key))) return "trusted";
  return known.recordedIn === undefined ? "unknown" : "changed";
}

function acceptKey(hop: Hop, key: Buffer): void {
  const accepted = `accepted the new host key ${describeKey(key)}`;
  try {
    recordKey(hop, key);
    hop.notify(accepted);
  } catch (error) {
    hop.notify(`${accepted}, but could not record it: ${messageOf(error)}`);
  }
}

function explain(hop: Hop, error: Ssh2Error, authentication: Authentication, banner: string): Failure {
  const cannotReach = `cannot reach ${addressOf(hop)}`;
  // systemd keeps users out with this notice until the host is up.
  if (banner.includes("System is booting up")) return new Failure("dial", `${cannotReach}: it is still booting`);
  if (error.level === "client-authentication") return authentication.refusal();
  // A number is the reason in the server's goodbye, such as too many tries.
  if (authentication.begun && typeof error.code === "number") return authentication.refusal(error.message);
  if (authentication.begun) {
    const said = excerpt(`${banner}\n${error.message}`);
    return new Failure("other", `the server hung up during the login (${said}). Its log may say why.`);
  }
  if (/no matching/i.test(error.message)) return new Failure("unsupported", error.message);
  const reason = SOCKET_ERRORS[error.code ?? ""];
  if (reason) return new Failure("dial", `${cannotReach}: ${reason}`);
  return new Failure("busy", `${cannotReach}: no SSH handshake (${excerpt(error.message || String(error.code))})`);
}
