import { homedir } from "node:os";
import { resolveLocal } from "../../config/paths.js";
import { decodeText } from "../../config/text.js";
import type { JinjaSettings } from "../../config/types.js";
import { ExitCode, TmplError } from "../../errors.js";
import { TemplateRepository } from "../../render/repository.js";
import type { RenderTarget } from "../../render/types.js";
import type { RenderRequest } from "../render.js";
import { templateCache } from "../template-cache.js";
import { probeThisMachine, runAfterwards } from "./machine.js";
import { Report } from "./report.js";
import { revert } from "./revert.js";
import { writeFiles } from "./write.js";

/** Does the work of `render`, and resolves to the exit code. */
export async function runRender(request: RenderRequest): Promise<number> {
  const report = new Report(request);
  const repository = new TemplateRepository({
    config: request.config ?? ".",
    baseDir: request.baseDir,
    output: request.output === undefined ? undefined : resolveLocal(".", request.output),
    defaultOutput: process.cwd(),
    home: homedir(),
    likelyDialect: request.likeMkdot ? "mkdot" : "tmpl",
    ignoreFiles: request.stdin || request.revert !== undefined,
    jinja: jinjaSettings(request),
    bytecodeCache: templateCache(),
    log: report.log,
  });
  try {
    report.openLogFile();
    await perform(request, repository, report);
    return 0;
  } catch (error) {
    return report.failure(error);
  } finally {
    await repository.close();
  }
}

async function perform(request: RenderRequest, repository: TemplateRepository, report: Report): Promise<void> {
  const target: RenderTarget = { name: request.fqdn ?? "localhost", vars: {}, probe: probeThisMachine };
  // Only --revert may be without one, and it must work though the YAML is broken.
  const configuration = request.config === undefined ? undefined : await repository.configuration(target.name);
  if (configuration) report.log("info", `Using ${configuration.file}`);
  if (request.stdin) return renderInput(repository, target);

  if (configuration && request.revert === undefined) {
    await writeFiles(await repository.render(target), configuration, request, report);
  } else {
    const output =
      configuration?.output ?? resolveLocal(".", request.output ?? (request.likeMkdot ? "~/.config" : "."));
    await revert(output, request, report);
  }
  if (request.run !== undefined && !request.dryRun) runAfterwards(request.run);
}

async function renderInput(repository: TemplateRepository, target: RenderTarget): Promise<void> {
  const label = "<stdin>";
  const text = decodeText(Buffer.concat(await process.stdin.toArray()), label, ExitCode.stdin);
  try {
    process.stdout.write(`${await repository.renderText(text, label, target)}\n`);
  } catch (error) {
    const isRendering = error instanceof TmplError && error.exitCode === ExitCode.render;
    throw isRendering ? new TmplError(ExitCode.stdin, error.message) : error;
  }
}

function jinjaSettings(request: RenderRequest): JinjaSettings {
  const settings: JinjaSettings = {
    block_start_string: request.blockStartString,
    block_end_string: request.blockEndString,
    variable_start_string: request.variableStartString,
    variable_end_string: request.variableEndString,
    comment_start_string: request.commentStartString,
    comment_end_string: request.commentEndString,
    trim_blocks: request.dontTrimBlocks ? false : undefined,
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}
