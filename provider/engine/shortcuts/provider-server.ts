// Answers the engine as the SDK's dynamic-provider server does, which cannot run inside another program.

import { createRequire } from "node:module";
import { dirname } from "node:path";
import { provider } from "../../resources/provider.js";

/** A message of the SDK's generated code, whose fields are read and written by `getName` and `setName`. */
type Message = Record<string, (...args: unknown[]) => never>;
type Messages = Record<string, new () => Message>;
type Reply = (error: unknown, response?: Message) => void;

/** What is used of the SDK's own copy of gRPC. */
interface Grpc {
  Server: new (
    options: object,
  ) => {
    addService(service: object, handlers: object): void;
    bindAsync(address: string, credentials: unknown, done: (error: Error | null, port: number) => void): void;
    forceShutdown(): void;
  };
  ServerCredentials: { createInsecure(): unknown };
  Metadata: new () => { add(name: string, value: Buffer): void };
  status: { UNKNOWN: number };
}

export interface Protocol {
  grpc: Grpc;
  service: object;
  options: object;
  messages: Messages;
  version: string;
  toStruct(value: object): unknown;
}

const STUB = "__provider";
/** The values of `DiffResponse.DiffChanges`. */
const [UNKNOWN_CHANGES, NO_CHANGES, SOME_CHANGES] = [0, 1, 2];

/** Nothing, if this SDK is laid out otherwise. */
export function loadProtocol(): Protocol | undefined {
  try {
    const sdk = dirname(require.resolve("@pulumi/pulumi/package.json"));
    const ofSdk = (id: string): never => require(createRequire(`${sdk}/`).resolve(id)) as never;
    const { Struct } = ofSdk("google-protobuf/google/protobuf/struct_pb") as {
      Struct: { fromJavaScript(value: object): unknown };
    };
    const files = ["./proto/provider_pb", "./proto/plugin_pb", "./proto/status_pb"];
    const standard = ["empty", "any"].map((name) => `google-protobuf/google/protobuf/${name}_pb`);
    const { ResourceProviderService: service } = ofSdk("./proto/provider_grpc_pb");
    const { grpcChannelOptions: options } = ofSdk("./runtime/settings");
    const messages = Object.assign({}, ...[...files, ...standard].map(ofSdk));
    const { version } = ofSdk("./package.json");
    const isKnown = service && options && messages.ErrorResourceInitFailed && messages.Status;
    return (
      isKnown && { grpc: ofSdk("@grpc/grpc-js"), service, options, messages, version, toStruct: Struct.fromJavaScript }
    );
  } catch {
    return undefined;
  }
}

/** Listens on loopback. What it does not answer, gRPC reports as not implemented, as the SDK does. */
export async function serveProvider(protocol: Protocol): Promise<{ port: number; close(): void }> {
  const { grpc, service, options } = protocol;
  const server = new grpc.Server({ ...options, "grpc.enable_channelz": 0 });
  const handlers = Object.entries(methodsOf(protocol)).map(([name, answer]) => [
    name,
    ({ request }: { request: Message }, reply: Reply) =>
      answer(request).then(
        (response) => reply(null, response),
        (error) => reply(statusOf(error, protocol)),
      ),
  ]);
  server.addService(service, Object.fromEntries(handlers));
  const port = await new Promise<number>((resolve, reject) =>
    server.bindAsync("127.0.0.1:0", grpc.ServerCredentials.createInsecure(), (error, bound) =>
      error ? reject(error) : resolve(bound),
    ),
  );
  return { port, close: () => server.forceShutdown() };
}

function methodsOf(protocol: Protocol): Record<string, (request: Message) => Promise<Message>> {
  const make = (type: string, fields?: object): Message => messageOf(protocol, type, fields);
  const read = (request: Message, field: string): never => (request[`get${field}`]() as Message).toJavaScript();
  const withStub = (result: object | undefined, given: Record<string, unknown>): unknown =>
    protocol.toStruct({ ...result, [STUB]: given[STUB] });
  return {
    getPluginInfo: async () => make("PluginInfo", { Version: protocol.version }),
    configure: async () => make("ConfigureResponse", { Acceptsecrets: false }),
    cancel: async () => make("Empty"),
    async check(request) {
      const news = read(request, "News");
      const { inputs, failures } = await provider.check(read(request, "Olds"), news);
      const FailuresList = failures.map(({ property, reason }) =>
        make("CheckFailure", { Property: property, Reason: reason }),
      );
      return make("CheckResponse", { Inputs: withStub(inputs, news), FailuresList });
    },
    async diff(request) {
      const { changes, replaces } = await provider.diff(request.getId(), read(request, "Olds"), read(request, "News"));
      const Changes = changes === undefined ? UNKNOWN_CHANGES : changes ? SOME_CHANGES : NO_CHANGES;
      return make("DiffResponse", { Changes, ReplacesList: replaces });
    },
    async create(request) {
      const inputs = read(request, "Properties");
      const { id, outs } = await provider.create(inputs);
      return make("CreateResponse", { Id: id, Properties: withStub(outs, inputs) });
    },
    async update(request) {
      const news = read(request, "News");
      const { outs } = await provider.update(request.getId(), read(request, "Olds"), news);
      return make("UpdateResponse", { Properties: withStub(outs, news) });
    },
    async read(request) {
      const state = read(request, "Properties");
      const { id, props, inputs } = await provider.read(request.getId(), state);
      return make("ReadResponse", {
        Id: id,
        Properties: withStub(props, state),
        Inputs: inputs && withStub(inputs, state),
      });
    },
    async delete(request) {
      await provider.delete(request.getId(), read(request, "Properties"));
      return make("Empty");
    },
  };
}

/** An error with an `id` has a state for the engine to store. */
function statusOf({ message, id, properties, reasons }: Record<string, never>, protocol: Protocol): object {
  const code = protocol.grpc.status.UNKNOWN;
  const metadata = new protocol.grpc.Metadata();
  if (id) {
    const fields = { Id: id, Properties: protocol.toStruct(properties), ReasonsList: reasons };
    const detail = messageOf(protocol, "Any");
    detail.pack(
      messageOf(protocol, "ErrorResourceInitFailed", fields).serializeBinary(),
      "pulumirpc.ErrorResourceInitFailed",
    );
    const status = messageOf(protocol, "Status", { Code: code, Message: message, DetailsList: [detail] });
    metadata.add("grpc-status-details-bin", Buffer.from(status.serializeBinary() as Uint8Array));
  }
  return { code, message, metadata };
}

function messageOf({ messages }: Protocol, type: string, fields: object = {}): Message {
  const message = new messages[type]();
  for (const [name, value] of Object.entries(fields)) if (value !== undefined) message[`set${name}`](value);
  return message;
}
