// One host's variables and templates in; its desired entries out.

import { dirname } from "node:path";
import { resolveLocal } from "../common/index.js";
import type { Log } from "../common/types.js";
import type { Rendered } from "./jobs.js";
import { namesOf } from "./names.js";
import { Renderer } from "./renderer.js";
import { TemplateRepository } from "./repository.js";
import { scopeOfTarget } from "./scopes.js";
import type { RenderTarget, Repository, RepositoryOptions } from "./types.js";

export { hasLookUp } from "./ansible/look-ups/index.js";
export { findPlugins } from "./lib/index.js";
export { isLocalName } from "./names.js";
export { TemplateRepository } from "./repository.js";

/** Nothing is read until a host is listed or rendered. */
export function openRepository(options: RepositoryOptions): Repository {
  return new TemplateRepository(options);
}

interface TemplateRequest {
  /** The path of a template. Its includes are looked up from its folder. */
  template?: string;
  /** The text of one. Its includes are looked up from the current folder. */
  inline?: string;
  target: RenderTarget;
  log: Log;
}

/** Renders one template that belongs to no repository, with a repository's defaults and functions. */
export async function renderTemplate({ template, inline, target, log }: TemplateRequest): Promise<Rendered> {
  const path = template === undefined ? undefined : resolveLocal(".", template);
  const job = path === undefined ? { source: "<inline>", text: inline ?? "" } : { source: path };
  const renderer = new Renderer(log);
  try {
    const stage = {
      target,
      names: namesOf(target.name, renderer.tasks),
      templates: renderer.templatesIn(path === undefined ? process.cwd() : dirname(path)),
      libraries: [],
    };
    return await renderer.render(stage, () => ({ ...job, jinja: {}, scope: scopeOfTarget(target) }));
  } finally {
    await renderer.close();
  }
}
