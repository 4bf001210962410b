import { randomUUID } from "node:crypto";
import { plainJson } from "../common/index.js";
import type { OwnedFile } from "../host/types.js";
import type { Scope } from "../plan/types.js";
import {
  mapSecrets,
  PROVIDER_STUB,
  ResourceType,
  SECRET_SIGNATURE,
  SIGNATURE_KEY,
  sealConnection,
  storedConnection,
  versionFor,
} from "../resources/index.js";
import { DEFAULT_FLEET } from "../site/index.js";
import type { ConnectionOptions } from "../transport/types.js";
import { nameOf, PROVIDER_TYPE, STACK_TYPE, shortName, urnOf } from "./names.js";
import { type Operation, updateStack } from "./operations.js";
import { exportStack } from "./stack-state.js";
import type { StoredResource } from "./types.js";

/** The files that a host's journal gives to a resource which the state does not have. */
export interface Stray {
  scope: Scope;
  connection: ConnectionOptions;
  id: string;
  files: OwnedFile[];
}

/**
 * Adds an empty resource for each stray, which a refresh then fills from the journal. Pulumi cannot import a dynamic
 * resource. If the program has another name for it, the next update is a rename, and that touches no file.
 */
export async function adoptStrays(operation: Operation, strays: Stray[]): Promise<string[]> {
  const { engine, stack } = operation;
  let exported = await exportStack(engine, stack);
  if (!exported?.deployment?.secrets_providers && !exported?.deployment?.resources?.length) {
    // Until its first update, a stack has nothing to encrypt an import with.
    await updateStack(operation, async () => ({}));
    exported = await exportStack(engine, stack);
  }
  const resources = exported?.deployment.resources ?? [];
  const ensure = (type: string, name: string, rest: Partial<StoredResource>): StoredResource => {
    const urn = urnOf(engine.project, stack, [type], name);
    const found = resources.find((each) => each.urn.startsWith(urnOf(engine.project, stack, [type], "")));
    return found ?? resources[resources.push({ urn, type, custom: false, ...rest }) - 1];
  };
  const root = ensure(STACK_TYPE, `${engine.project.name}-${shortName(stack)}`, {});
  const provider = ensure(PROVIDER_TYPE, "default", { custom: true, id: randomUUID() });
  const fleet = ensure(ResourceType.Fleet, DEFAULT_FLEET, { parent: root.urn });

  const urns = strays.map((stray) => {
    const { type, name, state } = describe(stray, nameOf(fleet.urn), engine.project.programFolder);
    const wanted = urnOf(engine.project, stack, [ResourceType.Fleet, type], name);
    const urn = resources.some((each) => each.urn === wanted) ? `${wanted}:${stray.id}` : wanted;
    const { protect, retainOnDelete } = fleet as { protect?: boolean; retainOnDelete?: boolean };
    const links = { protect, retainOnDelete, parent: fleet.urn, provider: `${provider.urn}::${provider.id}` };
    resources.push({ urn, type, custom: true, id: stray.id, inputs: state, outputs: state, ...links });
    return urn;
  });
  const deployment = { ...exported?.deployment, resources };
  await engine.run(stack, ["stack", "import"], JSON.stringify({ ...exported, deployment }));
  return urns;
}

function describe(stray: Stray, fleet: string, folder: string): { type: string; name: string; state: object } {
  const {
    scope: { stack, host },
    files,
  } = stray;
  const connection = storedConnection(stray.connection, folder);
  const services = [...new Set(files.map(({ settings }) => settings.service))];
  const alone = files.length === 1 && services[0] === undefined;
  const group = services.length === 1 && services[0] !== undefined ? `service:${services[0]}` : `fleet:${fleet}`;
  const state = plainJson({
    __provider: PROVIDER_STUB,
    version: versionFor(files.map(({ settings }) => settings)),
    stack,
    host,
    connection: mapSecrets(sealConnection(connection), (value) => ({
      [SIGNATURE_KEY]: SECRET_SIGNATURE,
      plaintext: JSON.stringify(value),
    })),
    path: alone ? files[0].path : undefined,
    files: {},
  });
  return { type: ResourceType[alone ? "File" : "FileSet"], name: `${host}:${alone ? files[0].path : group}`, state };
}
