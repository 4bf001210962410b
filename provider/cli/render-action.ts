// What `render` does once its command line is parsed.
import { spawnSync } from "node:child_process";
import { ExitCode, TmplError } from "../common/index.js";
import { decodeText, Vault } from "../config/index.js";
import type { JinjaSettings } from "../config/types.js";
import type { LocalRequest } from "../fleet/index.js";
import { renderHere, revertHere, writeHere } from "../fleet/local/index.js";
import { readExtraVariables } from "./extra-vars.js";
import { RenderLog } from "./output/render-log.js";
import type { RenderLine } from "./render-flags.js";
import { templateCache } from "./template-cache.js";

/** Resolves to the exit code. */
export async function runRender(line: RenderLine): Promise<number> {
  const log = new RenderLog(line);
  try {
    log.openLogFile();
    const request = requestOf(line, log);
    if (line.stdin) return await renderInput(request);
    const { revert } = line;
    log.outcome(
      await (revert === undefined ? writeHere(request) : revertHere(request, revert === true ? undefined : revert)),
    );
    if (line.run !== undefined && !line.dryRun) runAfterwards(line.run);
    return 0;
  } catch (error) {
    return log.failure(error);
  }
}

function requestOf(line: RenderLine, { log }: RenderLog): LocalRequest {
  const { config, baseDir, output, dryRun, exclude = [], logFile } = line;
  const vault = Vault.of(line.vaultPasswordFile);
  return {
    config,
    baseDir,
    output,
    name: line.fqdn,
    likelyDialect: line.likeMkdot ? "mkdot" : "tmpl",
    extraVars: readExtraVariables(line.extraVars ?? [], log)(vault),
    vault,
    jinja: jinjaSettings(line),
    bytecodeCache: templateCache(),
    dryRun,
    noBackup: !line.backup,
    journal: line.journal,
    obey: { mode: line.chmod, owner: line.chown, symlink: line.symlinks },
    exclude,
    clear: line.delete ? { keep: logFile === undefined ? [] : [logFile] } : undefined,
    log,
  };
}

async function renderInput(request: LocalRequest): Promise<number> {
  const label = "<stdin>";
  const read = async (): Promise<string> =>
    decodeText(Buffer.concat(await process.stdin.toArray()), label, ExitCode.stdin);
  try {
    process.stdout.write(`${await renderHere(request, label, read)}\n`);
    return 0;
  } catch (error) {
    const isRendering = error instanceof TmplError && error.exitCode === ExitCode.render;
    throw isRendering ? new TmplError(ExitCode.stdin, error.message) : error;
  }
}

function runAfterwards(command: string): void {
  const { status, signal, error } = spawnSync("/bin/sh", ["-c", command], { stdio: "inherit" });
  if (status === 0) return;
  const ending = error?.message ?? (signal ? `it was ended by ${signal}` : `it exited with ${status}`);
  throw new TmplError(ExitCode.general, `The files are written, but the command of --run failed: ${ending}.`);
}

function jinjaSettings(line: RenderLine): JinjaSettings {
  const settings: JinjaSettings = {
    block_start_string: line.blockStartString,
    block_end_string: line.blockEndString,
    variable_start_string: line.variableStartString,
    variable_end_string: line.variableEndString,
    comment_start_string: line.commentStartString,
    comment_end_string: line.commentEndString,
    trim_blocks: line.dontTrimBlocks ? false : undefined,
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}
