// Turns the arguments of a file that is given in code into a desired file.
import { stat } from "node:fs/promises";
import { posix, resolve } from "node:path";
import { ExitCode, expandHome, holdsUnknown, messageOf, TmplError } from "../common/index.js";
import { contentFromBytes, contentFromSource, sweeps } from "../plan/index.js";
import type { DesiredFile, EntrySettings } from "../plan/types.js";
import { renderTemplate } from "../render/index.js";
import { probeOf } from "../site/index.js";
import type { DeclaredFile } from "../site/types.js";
import type { ConnectionOptions } from "../transport/types.js";
import { logToEngine, lookUpSecret } from "./register.js";
import type { Resolver } from "./resolve.js";
import type { FileContent } from "./schemas.js";

const ORIGINS = ["template", "inline", "content", "source"] as const;

/** The context of one file of a `File` or a `FileSet`. */
export interface FileOrigin {
  connection: ConnectionOptions;
  resolver: Resolver;
  /** The arguments that hold a secret. */
  secretKeys: ReadonlySet<string>;
}

/** Renders or reads a file that is given in code. While anything about it is unknown, so is its content. */
export async function describeFile(path: string, args: FileContent, origin: FileOrigin): Promise<DeclaredFile> {
  const normalPath = normalized(path);
  if (typeof args === "string") return { path: normalPath };

  const { template: _template, inline: _inline, content: _content, source: _source, vars: _vars, ...settings } = args;
  const given = ORIGINS.filter((key) => args[key] !== undefined);
  if (given.length !== 1) {
    const found = given.length === 0 ? "none" : given.join(" and ");
    throw new TmplError(ExitCode.config, `${path}: give one of template, inline, content or source. It has ${found}.`);
  }
  if (holdsUnknown([path, args, origin.connection])) return { ...settings, path: normalPath };

  const fromSecret = given.some((key) => origin.secretKeys.has(key));
  const made = await makeContent(args, origin).catch((error) => {
    // An error quotes the template, or names its file.
    if (fromSecret) throw new TmplError(ExitCode.render, `${path}: its ${given} failed, and is too secret to show.`);
    throw error instanceof TmplError ? new TmplError(error.exitCode, `${path}: ${error.message}`) : error;
  });
  return { ...settings, ...made, path: normalPath, secret: settings.secret || made.secret || fromSecret || undefined };
}

/** The same for a folder, a link or an absence. */
export function describeEntry(path: string, settings: EntrySettings): DeclaredFile {
  if (settings.keep && !settings.purge)
    throw new TmplError(ExitCode.config, `${path}: keep means nothing without purge.`);
  const normalPath = normalized(path).replace(/(?<=.)\/$/, "");
  const directory = process.cwd();
  const holdsProject = sweeps(settings) && `${directory}/`.startsWith(`${expandHome(normalPath)}/`);
  return { ...settings, path: normalPath, repository: holdsProject ? directory : undefined };
}

function normalized(path: string): string {
  return path.replace(/^(~?)(\/.*)$/s, (_all, home, rest) => home + posix.normalize(rest));
}

async function makeContent(
  { template, inline, content, source, vars }: FileContent,
  { connection, resolver }: FileOrigin,
): Promise<Pick<DesiredFile, "content" | "secret" | "executable">> {
  if (content !== undefined) return { content: contentFromBytes(content) };
  if (source !== undefined) {
    const executable = await isExecutable("source", source);
    return { content: await contentFromSource(resolve(source)), executable };
  }
  const executable = template === undefined ? undefined : await isExecutable("template", template);
  const target = {
    name: connection.host,
    vars: vars ?? {},
    secretVars: resolver.secretKeys(vars),
    secretValues: [...resolver.secrets],
    lookUpSecret,
    probe: probeOf(connection),
  };
  const { text, secret } = await renderTemplate({ template, inline, target, log: logToEngine });
  return { content: contentFromBytes(text), secret, executable };
}

async function isExecutable(role: string, path: string): Promise<true | undefined> {
  const found = await stat(path).catch((error) => {
    throw new TmplError(ExitCode.mapping, `cannot read the ${role} ${resolve(path)}: ${messageOf(error)}`);
  });
  if (!found.isFile()) throw new TmplError(ExitCode.mapping, `the ${role} ${resolve(path)} is not a file.`);
  return (found.mode & 0o100) !== 0 || undefined;
}
