import { connect } from "node:net";
import { type IdentityCallback, OpenSSHAgent, type ParsedKey, utils } from "ssh2";
import { STEP_TIMEOUT_MS } from "../link.js";
import { pack, unpack } from "./wire.js";

const REQUEST_IDENTITIES = 11;
const IDENTITIES_ANSWER = 12;

/** Every key of an agent, or undefined if it does not answer. ssh2's own list hides the kinds that it cannot use. */
export function listAgentKeys(path: string): Promise<Buffer[] | undefined> {
  return new Promise((resolve) => {
    const socket = connect(path);
    let reply = Buffer.alloc(0);
    socket.setTimeout(STEP_TIMEOUT_MS, () => socket.destroy());
    socket.on("error", () => {}).on("close", () => resolve(undefined));
    socket.on("data", (chunk) => {
      reply = Buffer.concat([reply, chunk]);
      if (reply.length < 4 || reply.length < 4 + reply.readUInt32BE(0)) return;
      // After the length, the type and the count come pairs of key and comment.
      if (reply[4] === IDENTITIES_ANSWER) resolve(unpack(reply.subarray(9)).filter((_, at) => at % 2 === 0));
      socket.destroy();
    });
    socket.write(pack(Buffer.of(REQUEST_IDENTITIES)));
  });
}

/** An agent that shows one of its keys, so that we choose the order of the few tries that sshd allows. */
export class OneKeyAgent extends OpenSSHAgent {
  constructor(
    path: string,
    private readonly key: Buffer,
  ) {
    super(path);
  }

  override getIdentities(callback: IdentityCallback<ParsedKey>): void {
    const key = utils.parseKey(this.key);
    callback(undefined, key instanceof Error ? [] : [key]);
  }
}
