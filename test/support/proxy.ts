import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

interface ProxyOptions {
  /** The port of loopback to pass connections to. */
  target: number;
  /** The port to listen on. Default: a free one. */
  port?: number;
  /** Added to each round trip, half in each direction. */
  latencyMs?: number;
}

/** A link that can be slow, be watched, and fail. Connections made after a failure work again. */
export interface TcpProxy {
  port: number;
  /** How many connections have been made. */
  connections: number;
  /** How often a client has spoken and then been answered. Exact only when latency outweighs the work between. */
  roundTrips: number;
  /** Closes the open connections, now or once clients have sent this many more bytes. */
  cut(afterBytes?: number): void;
  /** Keeps the open connections open but passes nothing, now or once clients have sent this many more bytes. */
  blackHole(afterBytes?: number): void;
  stop(): Promise<void>;
}

interface Pair {
  sockets: Socket[];
  silent: boolean;
}

/** A TCP proxy on 127.0.0.1. Reach a server through it with `{ ...sshd.connection(), port, hostKey: sshd.hostKey }`. */
export async function startProxy({ target, port = 0, latencyMs = 0 }: ProxyOptions): Promise<TcpProxy> {
  const pairs = new Set<Pair>();
  let bytesSent = 0;
  let planned: { at: number; fail(): void } | undefined;

  const cutAll = (): void => {
    for (const { sockets } of pairs) for (const socket of sockets) socket.destroy();
    pairs.clear();
  };
  const silenceAll = (): void => {
    for (const pair of pairs) pair.silent = true;
  };
  const plan = (fail: () => void, afterBytes = 0): void => {
    if (afterBytes === 0) fail();
    else planned = { at: bytesSent + afterBytes, fail };
  };

  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: "127.0.0.1", port: target, noDelay: true });
    const pair = { sockets: [client, upstream], silent: false };
    let asked = false;
    pairs.add(pair);
    proxy.connections++;

    const travel = (arrive: () => void): void => {
      if (pair.silent) return;
      if (latencyMs > 0) setTimeout(arrive, latencyMs / 2);
      else arrive();
    };
    const pass = (from: Socket, to: Socket, bytes: Buffer): void => {
      if (to.write(bytes) || from.isPaused()) return;
      from.pause();
      to.once("drain", () => from.resume());
    };
    client.on("data", (chunk) => {
      const bytes = planned ? chunk.subarray(0, planned.at - bytesSent) : chunk;
      asked = true;
      bytesSent += bytes.length;
      travel(() => pass(client, upstream, bytes));
      if (planned?.at !== bytesSent) return;
      planned.fail();
      planned = undefined;
    });
    upstream.on("data", (chunk) => {
      travel(() => {
        if (asked) proxy.roundTrips++;
        asked = false;
        pass(upstream, client, chunk);
      });
    });
    client.on("error", () => {}).on("close", () => travel(() => upstream.end()));
    upstream.on("error", () => {}).on("close", () => travel(() => client.end()));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");

  const proxy: TcpProxy = {
    port: (server.address() as AddressInfo).port,
    connections: 0,
    roundTrips: 0,
    cut: (afterBytes) => plan(cutAll, afterBytes),
    blackHole: (afterBytes) => plan(silenceAll, afterBytes),
    stop: () => {
      cutAll();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
  return proxy;
}
