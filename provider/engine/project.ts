import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { ExitCode, TmplError } from "../common/index.js";
import { sha256Of } from "../plan/index.js";
import { missingConfiguration } from "../site/index.js";
import { absoluteBackend, backendPath } from "./backend-url.js";
import { userEnvironment } from "./environment.js";
import { findLogin } from "./login.js";
import { configKey, pulumiName } from "./names.js";
import { refusePlantedProject } from "./planted.js";
import { configValue, projectFileIn, readLayout, readSettings, writeOnce } from "./project-files.js";
import type { Project, ProjectChoice, ProjectLayout } from "./types.js";

export const STATE_FOLDER = ".pulumi-tmpl";

/** Finds the project, writing nothing: the user's own if we are inside one that has a backend, else an embedded one. */
export async function findProject(conf: string | undefined, choice: ProjectChoice): Promise<Project> {
  const file = choice.state === undefined ? findUpwards(process.cwd(), projectFileIn) : undefined;
  const own = file === undefined ? undefined : readLayout(file);
  const shared = choice.backend ?? (process.env.PULUMI_BACKEND_URL || undefined);
  if (own !== undefined) {
    const { backend } = readSettings(own.file) as { backend?: { url?: string } };
    const url = shared ? fromHere(shared, own) : backend?.url || (await findLogin(own.folder));
    if (url) return { ...own, backend: url, embedded: false, selfContained: false };
  }
  const configured = own && configuredPath(own);
  const folder = resolve(choice.state ?? join(configFolder(conf ?? configured), STATE_FOLDER));
  refusePlantedProject(folder);
  // Until it has a backend, a project's own configuration goes by its name, so that it will own the same paths then.
  const isDeployed = configured !== undefined && existsSync(configured) && dirname(folder) === configFolder(configured);
  const name =
    choice.project ?? (shared ? sharedName(folder) : embeddedName(folder, isDeployed ? own?.name : undefined));
  if (!/^[\w.-]{1,100}$/.test(name)) {
    throw new TmplError(ExitCode.usage, `The project name "${name}" may hold only letters, digits, "-", "_" and ".".`);
  }
  return {
    ...embeddedLayout(name, shared ? join(folder, "projects", name) : folder),
    backend: shared ? absoluteBackend(shared, process.cwd()) : "file://.",
    embedded: true,
    selfContained: !shared,
    around: own && { ...own, isDeployed },
  };
}

export function embeddedLayout(name: string, folder: string): ProjectLayout {
  return { name, file: join(folder, "Pulumi.yaml"), folder, programFolder: folder, stackFolder: folder };
}

/** Creates an embedded project's files, and gives the engine's environment. */
export function prepareProject({ name, folder, backend, embedded, selfContained }: Project): Record<string, string> {
  const environment = {
    ...userEnvironment(folder),
    PULUMI_BACKEND_URL: backend,
    // Otherwise a clone whose stack file names no key would make a new one, and lock the others out.
    PULUMI_FALLBACK_TO_STATE_SECRETS_MANAGER: "true",
  };
  if (!embedded) return environment;
  const settings = join(folder, "Pulumi.yaml");
  if (existsSync(settings) && readSettings(settings).name !== name) {
    throw new TmplError(ExitCode.usage, `${folder} holds the state of another project. Choose a --state for ${name}.`);
  }
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  refusePlantedProject(folder);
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
  const repository = findUpwards(stateFolder, (folder) => (existsSync(join(folder, ".git")) ? folder : undefined));
  return `tmpl-${pulumiName(basename(repository ?? dirname(stateFolder)))}`;
}

/** The file in which a self-contained project keeps its passphrase, unless the user gave one. */
export function generatedPassphraseIn(folder: string): string {
  return join(folder, "passphrase");
}

function passphraseOf(folder: string): Record<string, string> {
  const path = generatedPassphraseIn(folder);
  const { PULUMI_CONFIG_PASSPHRASE: given, PULUMI_CONFIG_PASSPHRASE_FILE: file } = process.env;
  if (!existsSync(path) && (given !== undefined || file !== undefined || existsSync(join(folder, ".pulumi"))))
    return {};
  writeOnce(path, randomBytes(32).toString("hex"));
  return { PULUMI_CONFIG_PASSPHRASE: readFileSync(path, "utf8").trim() };
}

/** A relative backend starts at the current folder, as for `pulumi`, unless the project's folder leads to a state. */
function fromHere(url: string, { folder }: ProjectLayout): string {
  const path = backendPath(url);
  if (path === undefined || folder === process.cwd()) return url;
  const holdsState = (start: string): boolean => existsSync(resolve(start, path, ".pulumi"));
  return holdsState(folder) && !holdsState(".") ? url : absoluteBackend(url, process.cwd());
}

function configuredPath({ name, file, programFolder }: ProjectLayout): string | undefined {
  const config = Object(readSettings(file).config);
  const path = configValue(config.config ?? config[configKey(name, "config")]);
  return typeof path === "string" ? resolve(programFolder, path) : undefined;
}

function configFolder(conf: string | undefined): string {
  if (conf === undefined) throw missingConfiguration();
  const found = statSync(conf, { throwIfNoEntry: false });
  if (found === undefined) throw new TmplError(ExitCode.usage, `${conf}: there is no such file or folder.`);
  return found.isDirectory() ? conf : dirname(conf);
}

function findUpwards(folder: string, look: (folder: string) => string | undefined): string | undefined {
  return look(folder) ?? (dirname(folder) === folder ? undefined : findUpwards(dirname(folder), look));
}
