import { randomBytes } from "node:crypto";
import { ExitCode, plainJson, TmplError } from "../common/index.js";
import { newRunId, openHost } from "../host/index.js";
import type { Deployment, Host, Outcome } from "../host/types.js";
import type { DesiredFile } from "../plan/types.js";
import { connect } from "../transport/index.js";
import { type CheckResult, check } from "./check.js";
import { ProviderVariable, report, reportOf } from "./command-channel.js";
import { type Comparison, compare } from "./compare.js";
import { loadContent, sealContent } from "./content.js";
import { engineError, hasFailedOn } from "./engine-error.js";
import { observe } from "./observe.js";
import { claimOf, hostNameOf, type Inputs, type Outputs, outputsOf, requireKnownVersion } from "./state.js";

/** One provider process serves one operation on one stack, so its life is a run. */
const run = process.env[ProviderVariable.run] || newRunId();

/** The dynamic provider behind `File` and `FileSet`. The stub in every stack's state loads it by this name. */
export const provider = {
  async check(previous: Partial<Inputs>, inputs: Inputs): Promise<CheckResult> {
    return check(previous, inputs);
  },

  diff(_id: string, state: Outputs, inputs: Inputs): Promise<Comparison> {
    return guard(state, async () => compare(state, inputs));
  },

  /** Adopts what is there: Pulumi cannot import a dynamic resource, and it renames by creating. */
  async create(inputs: Inputs): Promise<{ id: string; outs: Outputs }> {
    const id = randomBytes(8).toString("hex");
    return { id, outs: await deploy(id, inputs) };
  },

  async update(id: string, state: Outputs, inputs: Inputs): Promise<{ outs: Outputs }> {
    return { outs: await deploy(id, inputs, state) };
  },

  async delete(id: string, state: Outputs): Promise<void> {
    if (hasFailedOn(hostNameOf(state))) {
      // With --continue-on-error the engine deletes even so, though what failed may have been this file's successor.
      throw engineError(hostNameOf(state), []);
    }
    const request = { claim: claimOf(id, state), files: [], services: state.services ?? {} };
    const outcome = await guard(state, () => apply(state, request).catch((error) => forget(state, error)));
    const errors = outcome?.failures.map(({ error }) => error) ?? [];
    if (errors.length > 0) throw engineError(hostNameOf(state), errors);
  },

  async read(id: string, state: Outputs): Promise<{ id: string; props?: Outputs; inputs?: Inputs }> {
    const found = await guard(state, () =>
      observe(hostOf(state), claimOf(id, state), state).catch((error) => forget(state, error)),
    );
    if (found === undefined || found.kind === "gone") return { id: "" };
    if (found.kind === "unchanged") return { id, props: state };
    return { id, props: outputsOf(found.inputs), inputs: found.inputs };
  },
};

async function deploy(id: string, inputs: Inputs, state?: Outputs): Promise<Outputs> {
  const { failures, changes } = await guard(inputs, async () =>
    apply(inputs, {
      claim: claimOf(id, inputs),
      formerly: state && claimOf(id, state),
      files: await desiredFiles(inputs),
      services: inputs.services ?? {},
      keep: inputs.keep,
      force: inputs.force,
    }),
  );
  const outputs = outputsOf(inputs);
  if (failures.length === 0) return outputs;
  const partial = changes.length === 0 ? undefined : { id, outputs: partialOutputs(outputs, failures, state) };
  throw engineError(
    hostNameOf(inputs),
    failures.map(({ error }) => error),
    partial,
  );
}

async function apply(state: Outputs, request: Omit<Deployment, "run">): Promise<Outcome> {
  const outcome = await hostOf(state).deploy({ run, ...request });
  report(reportOf(hostNameOf(state), outcome));
  return outcome;
}

function desiredFiles({ files }: Inputs): Promise<DesiredFile[]> {
  return Promise.all(
    Object.entries(files).map(async ([path, { sha256, text, source, drift: _drift, ...settings }]) => ({
      ...settings,
      path,
      content: await loadContent(path, { sha256, text, source }),
    })),
  );
}

/** The files of a failed transaction were restored, so their old entries are still true. */
function partialOutputs(outputs: Outputs, failures: Outcome["failures"], state?: Outputs): Outputs {
  const failed = new Set(failures.map(({ service }) => service));
  const restored = Object.entries(state?.files ?? {})
    .filter(([, file]) => failed.has(file.service))
    .map(([path, { validate: _validate, ...file }]) => [path, file.secret ? sealContent(file) : file]);
  const written = Object.entries(outputs.files).filter(([, file]) => !failed.has(file.service));
  return plainJson({ ...outputs, files: Object.fromEntries([...restored, ...written]) });
}

function hostOf(state: Outputs): Host {
  const name = hostNameOf(state);
  return openHost(
    connect(state.connection, (notice) => report({ host: name, changed: [], warnings: [notice], errors: [] })),
    name,
  );
}

/** Swallows the failure to reach a host that the operator has declared gone. */
function forget(state: Outputs, error: unknown): undefined {
  if (!(error instanceof TmplError) || error.exitCode !== ExitCode.unreachable) throw error;
  const host = hostNameOf(state);
  if (process.env[ProviderVariable.forget]?.split(",").includes(host)) return undefined;
  const remedy = `If the host is gone for good, set ${ProviderVariable.forget}=${host} to drop it from the state.`;
  throw new TmplError(error.exitCode, `${error.message} ${remedy}`);
}

async function guard<Result>(state: Outputs, work: () => Promise<Result>): Promise<Result> {
  try {
    requireKnownVersion(state);
    return await work();
  } catch (error) {
    throw engineError(state.host ?? state.connection?.host ?? "pulumi-tmpl", [error]);
  }
}
