// A stack's configuration with the project's under it, as the engine gives it to a program.
import { ExitCode, TmplError } from "../common/index.js";
import { isService } from "./backend-url.js";
import { runPulumi } from "./command.js";
import type { Engine } from "./engine.js";
import { complaintOf } from "./failure.js";
import { shortName } from "./names.js";
import { readSettings, stackFileOf } from "./project-files.js";
import { readConfigFiles } from "./shortcuts/config-files.js";
import { copyStackFile, readStackFile } from "./stack-file.js";
import { createStandIn } from "./stand-in.js";
import type { ConfigValues, ProjectLayout } from "./types.js";

const LIST = ["config", "--show-secrets", "--json"];

/** The values go by the name of the user's project, if we are inside one. The stack need not exist. */
export async function readConfigValues(engine: Engine, stack: string): Promise<ConfigValues> {
  const { project } = engine;
  const { around } = project;
  const file = stackFileOf(project, stack);
  const own = (await askBackend(engine, stack, file)) ?? (await readFiles(engine, project, stack, file));
  if (around === undefined) return own;
  const renamed = Object.entries(own).map(([key, value]) => [
    key.startsWith(`${project.name}:`) ? around.name + key.slice(project.name.length) : key,
    value,
  ]);
  const outer = await readFiles(engine, around, stack, around.isDeployed ? stackFileOf(around, stack) : undefined);
  return { ...outer, ...Object.fromEntries(renamed) };
}

/** For what the files alone do not tell. Gives nothing if they do, or if there is no such stack. */
async function askBackend(engine: Engine, stack: string, file: string): Promise<ConfigValues | undefined> {
  const { backend, embedded } = engine.project;
  const { key, holdsSecrets } = readStackFile(file);
  const { config, environment } = readSettings(file);
  const mayBeRemote = isService(backend) && !embedded && config === undefined;
  if (!mayBeRemote && environment === undefined && (key !== undefined || !holdsSecrets)) return undefined;
  const copy = holdsSecrets && !isService(backend) && copyStackFile(file, await engine.newFolder(), { withKey: true });
  const text = await engine.run(stack, copy ? [...LIST, `--config-file=${copy}`] : LIST);
  return text === undefined ? undefined : JSON.parse(text);
}

async function readFiles(engine: Engine, layout: ProjectLayout, stack: string, file?: string): Promise<ConfigValues> {
  const isEmpty = [layout.file, file].map(readSettings).every(({ config, environment }) => !config && !environment);
  const known = isEmpty ? {} : readConfigFiles(layout, file);
  if (known !== undefined) return known;

  const unreadable = (reason: string): TmplError =>
    new TmplError(ExitCode.engine, `The configuration of the stack ${stack} cannot be read: ${reason}`);
  const { key, holdsSecrets } = readStackFile(file);
  if (holdsSecrets && key === undefined) {
    throw unreadable(`${file} holds secrets, and their key was in a state that is not there. Set them again.`);
  }
  const standIn = await createStandIn(engine, layout.name, stack);
  // An embedded project may have a passphrase of its own.
  const own = layout === engine.project ? (await engine.setUp()).environment : {};
  const { stdout, stderr, failed } = await runPulumi(
    { folder: layout.folder, environment: { ...own, ...standIn.environment } },
    [...LIST, `--stack=${shortName(stack)}`, `--config-file=${copyStackFile(file, standIn.folder, { withKey: true })}`],
  );
  if (failed) throw unreadable(complaintOf(stderr, key?.secretsprovider));
  return JSON.parse(stdout);
}
