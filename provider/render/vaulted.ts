// Files whose content is wrapped in the YAML, and sources that are encrypted.

import { ExitCode, TmplError } from "../common/index.js";
import { HOW_TO_UNLOCK, type Problems, VaultError, type Wrapped } from "../config/index.js";
import { str } from "../python/index.js";
import type { Attempt } from "./attempt.js";
import type { Draft } from "./drafts.js";
import type { Rendered } from "./jobs.js";
import type { Sources } from "./sources.js";

/** A `content` that is tagged `!vault` or `!unsafe`. Neither is a template. */
export function openContent(content: Wrapped, { secrets }: Attempt): Rendered {
  try {
    const text = str(content.openOutsideDialect());
    if (content.isSecret) secrets.learn(text);
    return { text, secret: content.isSecret };
  } catch (error) {
    throw error instanceof VaultError ? new TmplError(ExitCode.render, error.message) : error;
  }
}

/** Ansible never deploys a vault as it is. */
export function refuseLockedSources(drafts: Draft[], sources: Sources, problems: Problems): void {
  for (const { body } of drafts) {
    if (!body || body.text !== undefined || !problems.attempt(() => sources.isLocked(body.source))) continue;
    problems.fail(body.source, `is encrypted with Ansible Vault. ${HOW_TO_UNLOCK}`, ExitCode.mapping);
  }
}
