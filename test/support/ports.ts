// Ports of loopback that are a test's own until it ends.
import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Server } from "node:net";
import { onTestFinished } from "vitest";

/** Starts the server on 127.0.0.1, and gives its port. */
export async function listen(server: Server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

/** A port that refuses connections. It is the near end of an open connection, so no server is given it meanwhile. */
export async function closedPort(address = "127.0.0.1"): Promise<number> {
  const socket = connect({ host: "127.0.0.1", port: await listen(createServer()), localAddress: address });
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  return socket.localPort;
}
