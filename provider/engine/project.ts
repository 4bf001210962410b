import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { ExitCode, TmplError } from "../common/index.js";
import { sha256Of } from "../plan/index.js";
import { missingConfiguration } from "../site/index.js";
import { findLogin } from "./login.js";
import { pulumiName } from "./names.js";
import { configValue, readSettings, writeOnce } from "./project-files.js";
import type { Project, ProjectChoice } from "./types.js";

export const STATE_FOLDER = ".pulumi-tmpl";

/** Finds the project, writing nothing: the user's own if we are inside one that has a backend, else an embedded one. */
export async function findProject(conf: string | undefined, choice: ProjectChoice): Promise<Project> {
  const own = choice.state === undefined ? findUpwards(process.cwd()) : undefined;
  const shared = choice.backend ?? (process.env.PULUMI_BACKEND_URL || undefined);
  if (own !== undefined) {
    const { name, backend } = readSettings(join(own, "Pulumi.yaml")) as { name: string; backend?: { url?: string } };
    const url = shared ?? backend?.url ?? (await findLogin(own));
    if (url) return { name, folder: own, backend: url, embedded: false, selfContained: false, settingsFolder: own };
  }
  const configured = own && configuredPath(own);
  const folder = resolve(choice.state ?? join(configFolder(conf ?? configured), STATE_FOLDER));
  // Until it has a backend, a project's own configuration goes by its name, so that it will own the same paths then.
  const isOwn = configured && existsSync(configured) && dirname(folder) === configFolder(configured);
  const ownName = isOwn ? String(readSettings(join(own, "Pulumi.yaml")).name) : undefined;
  const name = choice.project ?? (shared ? sharedName(folder) : embeddedName(folder, ownName));
  if (!/^[\w.-]{1,100}$/.test(name)) {
    throw new TmplError(ExitCode.usage, `The project name "${name}" may hold only letters, digits, "-", "_" and ".".`);
  }
  const backend = shared?.replace(/^file:\/\/(?![/~])/, `file://${process.cwd()}/`) ?? "file://.";
  const place = shared ? join(folder, "projects", name) : folder;
  return { name, folder: place, backend, embedded: true, selfContained: !shared, settingsFolder: own };
}

/** Creates an embedded project's files, and gives the engine's environment. */
export function prepareProject({ name, folder, backend, embedded, selfContained }: Project): Record<string, string> {
  const environment = { PULUMI_BACKEND_URL: backend, PULUMI_SKIP_UPDATE_CHECK: "true" };
  if (!embedded) return environment;
  const settings = join(folder, "Pulumi.yaml");
  if (existsSync(settings) && readSettings(settings).name !== name) {
    throw new TmplError(ExitCode.usage, `${folder} holds the state of another project. Choose a --state for ${name}.`);
  }
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeOnce(join(folder, ".gitignore"), "*\n");
  writeOnce(settings, `name: ${JSON.stringify(name)}\nruntime: nodejs\n`);
  if (!selfContained) return environment;
  return { ...environment, ...passphraseOf(folder), PULUMI_HOME: join(folder, "home") };
}

/** The name of the project that is, or would be, embedded in this folder. */
export function embeddedName(folder: string, preferred?: string): string {
  const settings = join(folder, "Pulumi.yaml");
  if (existsSync(settings)) return String(readSettings(settings).name);
  if (preferred !== undefined) return preferred;
  // Hosts know a path's owner by this name. It must differ between repositories, yet come back after a lost state.
  const place = existsSync(dirname(folder)) ? join(realpathSync(dirname(folder)), basename(folder)) : folder;
  return `${sharedName(folder)}-${sha256Of(`${hostname()}:${place}`).slice(0, 8)}`;
}

/** The same for everyone in a team, as long as their clones have the same name. */
function sharedName(stateFolder: string): string {
  const repository = findUpwards(stateFolder, ".git") ?? dirname(stateFolder);
  return `tmpl-${pulumiName(basename(repository))}`;
}

function passphraseOf(folder: string): Record<string, string> {
  const path = join(folder, "passphrase");
  const { PULUMI_CONFIG_PASSPHRASE: given, PULUMI_CONFIG_PASSPHRASE_FILE: file } = process.env;
  if (!existsSync(path) && (given !== undefined || file !== undefined || existsSync(join(folder, ".pulumi"))))
    return {};
  writeOnce(path, randomBytes(32).toString("hex"));
  return { PULUMI_CONFIG_PASSPHRASE: readFileSync(path, "utf8").trim() };
}

function configuredPath(project: string): string | undefined {
  const path = configValue((readSettings(join(project, "Pulumi.yaml")).config as Record<string, unknown>)?.config);
  return typeof path === "string" ? resolve(project, path) : undefined;
}

function configFolder(conf: string | undefined): string {
  if (conf === undefined) throw missingConfiguration();
  const found = statSync(conf, { throwIfNoEntry: false });
  if (found === undefined) throw new TmplError(ExitCode.usage, `${conf}: there is no such file or folder.`);
  return found.isDirectory() ? conf : dirname(conf);
}

function findUpwards(folder: string, marker = "Pulumi.yaml"): string | undefined {
  if (existsSync(join(folder, marker))) return folder;
  return dirname(folder) === folder ? undefined : findUpwards(dirname(folder), marker);
}
