// Renders into a folder of this machine, with the journal and no engine. It has a door of its own, for a quick start.

import { homedir } from "node:os";
import { resolveLocal } from "../../common/index.js";
import { TemplateRepository } from "../../render/index.js";
import type { RenderTarget } from "../../render/types.js";
import { probeThisMachine } from "./machine.js";
import { copyBack, undoLastRender } from "./revert.js";
import type { LocalRequest, LocalResult } from "./types.js";
import { writeFiles } from "./write.js";

/** Makes the output folder hold the rendered files. */
export function writeHere(request: LocalRequest): Promise<LocalResult> {
  return withRepository(request, false, async (repository, target) => {
    announce(repository, target, request);
    return writeFiles(await repository.trace(target), request);
  });
}

/** Undoes the last render into the output folder or, given a backup folder, copies its files back. */
export function revertHere(request: LocalRequest, backup?: string): Promise<LocalResult> {
  return withRepository(request, true, async (repository, target) => {
    // This must work though the YAML is broken.
    if (request.config !== undefined) announce(repository, target, request);
    const configuration = request.config === undefined ? undefined : await repository.outline(target.name);
    const fallback = request.output ?? (request.likelyDialect === "mkdot" ? "~/.config" : ".");
    const output = configuration?.output ?? resolveLocal(".", fallback);
    const outcome = await (backup === undefined ? undoLastRender(output, request) : copyBack(backup, output, request));
    return { output, outcome };
  });
}

/** Renders text with the configuration's variables, and ignores its files. `label` names the text in messages. */
export function renderHere(request: LocalRequest, label: string, read: () => Promise<string>): Promise<string> {
  return withRepository(request, true, async (repository, target) => {
    announce(repository, target, request);
    return repository.renderText(await read(), label, target);
  });
}

async function withRepository<Result>(
  {
    config = ".",
    baseDir,
    output,
    name = "localhost",
    likelyDialect,
    jinja,
    bytecodeCache,
    extraVars,
    vault,
    log,
  }: LocalRequest,
  ignoreFiles: boolean,
  work: (repository: TemplateRepository, target: RenderTarget) => Promise<Result>,
): Promise<Result> {
  const folders = {
    baseDir,
    output: output === undefined ? undefined : resolveLocal(".", output),
    defaultOutput: process.cwd(),
    home: homedir(),
  };
  const repository = new TemplateRepository({
    config,
    ...folders,
    likelyDialect,
    ignoreFiles,
    jinja,
    bytecodeCache,
    vault,
    log,
  });
  try {
    return await work(repository, { name, vars: {}, extraVars, probe: probeThisMachine });
  } finally {
    await repository.close();
  }
}

function announce(repository: TemplateRepository, target: RenderTarget, { log }: LocalRequest): void {
  log("info", `Using ${repository.fileOf(target.name)}`);
}
