/** Tells whoever owns an environment that a template's output will differ from run to run. */

import type { Runtime, TemplateLocation } from "../../python/index.js";

/** `cause` is a phrase such as "random without a seed". `place` names the template; a running one has no line to give. */
export type VaryingListener = (cause: string, place: Partial<TemplateLocation>) => void;

interface Watched {
  /** The environment that this one is an overlay of. */
  readonly linkedTo?: Watched;
}

/** As much of a render's context as matters here. */
interface Caller extends Runtime {
  readonly environment?: Watched;
  readonly template?: { name?: string; filename?: string };
}

const listeners = new WeakMap<Watched, VaryingListener>();

/** The listener hears of each such call in the templates of this environment and of its overlays. */
export function onVaryingOutput(environment: Watched, listener: VaryingListener): void {
  listeners.set(environment, listener);
}

/** For a function that is about to give a result that the next run will not. */
export function reportVaryingOutput(runtime: Runtime, cause: string): void {
  const { environment, template } = runtime as Caller;
  let watched = environment;
  while (watched && !listeners.has(watched)) watched = watched.linkedTo;
  if (watched) listeners.get(watched)?.(cause, { templateName: template?.name, filename: template?.filename });
}
