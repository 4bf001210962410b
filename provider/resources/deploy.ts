// The provider's create and update.

import { plainJson } from "../common/index.js";
import { OutcomeUnknown } from "../host/index.js";
import type { Outcome } from "../host/types.js";
import type { DesiredEntry } from "../plan/types.js";
import type { ConnectionOptions } from "../transport/types.js";
import { warn } from "./command-channel.js";
import { actingUser, isSameRoute } from "./connections.js";
import { loadContent, sealContent } from "./content.js";
import { candidatesFor } from "./declarations.js";
import { learnsMore } from "./former-holders.js";
import { giveBack } from "./give-back.js";
import { handOver } from "./hand-over.js";
import { sealConnection } from "./inputs.js";
import type { Subject } from "./operation.js";
import { apply, currentRun, journalsOf, Unfinished } from "./operation.js";
import type { Inputs, Outputs, StoredFile } from "./state.js";
import { claimOf, outputsOf, pathsOf, versionFor } from "./state.js";

/** Writes a resource's files. Given its `state`, gives back what it no longer declares, wherever that is. */
export async function deploy(subject: Subject, inputs: Inputs, state?: Outputs): Promise<Outputs> {
  const id = subject.claim.resource;
  const outputs = outputsOf(inputs);
  const outcome = await write(subject, inputs, state).catch((error) => {
    // Only a resource that the state has can be tried again or deleted, and either recovers the host first.
    if (!(error instanceof OutcomeUnknown)) throw error;
    const partial = state ? partialOutputs(outputs, () => true, state) : { ...outputs, tentative: true };
    throw new Unfinished([error], { id, outputs: partial });
  });
  const { failures, changes, found } = outcome;
  if (failures.length > 0) {
    const failed = new Set(failures.map(({ service }) => service));
    const partial = { id, outputs: partialOutputs(outputs, ({ service }) => failed.has(service), state) };
    throw new Unfinished(
      failures.map(({ error }) => error),
      changes.length === 0 ? undefined : partial,
    );
  }
  const isOtherAccount = state?.account !== undefined && state.account !== found?.journal.account;
  if (state && (isOtherAccount || !isSameRoute(state.connection, inputs.connection)))
    await leave(subject, state, outcome);
  const { host, port, user, sudo } = inputs.connection;
  const isImplied = user === undefined && !sudo && (port !== undefined || !["local", "localhost"].includes(host));
  return plainJson({ ...outputs, account: isImplied ? found?.journal.account : undefined });
}

async function write(subject: Subject, inputs: Inputs, state: Outputs | undefined): Promise<Outcome> {
  const { claim, name, declarations } = subject;
  const { connection } = inputs;
  const staying = new Set(pathsOf(inputs));
  const paths = state ? pathsOf(state).filter((path) => !staying.has(path)) : [];
  const formerly = state && claimOf(claim.resource, state);
  const { keep, finish } = await handOver({
    run: currentRun(),
    claim: formerly ?? claim,
    connection,
    paths,
    declarations,
    isNamed: inputs.host !== undefined,
  });
  const request = {
    formerly,
    files: await desiredFiles(inputs),
    services: { ...declarations.servicesOf(name), ...inputs.services },
    keep: [...(inputs.keep ?? []), ...keep, ...namesakes(subject, connection, paths)],
    force: inputs.force,
    renewed: new Set(
      Object.keys(inputs.files).filter((path) => state && state.files[path]?.sha256 !== inputs.files[path].sha256),
    ),
  };
  await declarations.gather(name);
  let outcome = await apply(subject, connection, request);
  if (outcome.failures.length > 0 && (await learnsMore(subject, outcome.found?.holders ?? []))) {
    const again = await apply(subject, connection, request);
    outcome = { ...again, changes: [...outcome.changes, ...again.changes] };
  }
  const ourStacks = [claim.stack, ...declarations.formerStacks];
  for (const { stack, host } of outcome.found?.holders ?? [])
    if (ourStacks.includes(stack)) declarations.addSuccessor(host, name);
  await finish();
  return outcome;
}

/** The former user may be gone for good, and that must not keep the new one from working. */
async function leave(subject: Subject, state: Outputs, { changes, found }: Outcome): Promise<void> {
  const former = { ...subject, claim: claimOf(subject.claim.resource, state) };
  const { journals } = await journalsOf(former, state);
  const others = journals.filter(({ survey }) => survey.journal.place !== found?.journal.place);
  if (others.length === 0 && changes.some(({ takeover }) => takeover)) {
    const user = state.account ?? actingUser(state.connection) ?? "the login user";
    warn(
      subject.name,
      `${subject.name}: the journal of ${user} cannot be reached, so the files as they are now count as the originals.`,
    );
  }
  await giveBack(former, state, others);
}

function desiredFiles({ files }: Inputs): Promise<DesiredEntry[]> {
  return Promise.all(
    Object.entries(files).map(async ([path, { sha256, text, source: _source, drift: _drift, ...settings }]) => {
      const content = settings.kind ? undefined : await loadContent(path, { sha256, text });
      return { ...settings, path, content } as DesiredEntry;
    }),
  );
}

/** The files of a failed transaction were restored, so their old entries are still true. So is the old connection. */
function partialOutputs(outputs: Outputs, hasFailed: (file: StoredFile) => boolean, state?: Outputs): Outputs {
  const restored = Object.entries(state?.files ?? {})
    .filter(([, file]) => hasFailed(file))
    .map(([path, { validate: _validate, ...file }]) => [path, file.secret ? sealContent(file) : file]);
  const written = Object.entries(outputs.files).filter(([, file]) => !hasFailed(file));
  const former = state &&
    !isSameRoute(state.connection, outputs.connection) && { connection: sealConnection(state.connection) };
  const files = Object.fromEntries([...restored, ...written]);
  return plainJson({
    ...outputs,
    ...former,
    version: versionFor(Object.values(files)),
    account: state?.account,
    tentative: state?.tentative,
    files,
  });
}

/** The declared paths that may be other spellings of these, as `~/a` is of `/home/app/a`. */
function namesakes({ name, declarations }: Subject, connection: ConnectionOptions, paths: string[]): string[] {
  const declared = declarations.through(name, connection);
  return declared ? candidatesFor(paths, declared) : [];
}
