// Gives the declared files their content: rendered, written in the YAML, or copied.

import { basename } from "node:path";
import { ExitCode, remember, TmplError } from "../common/index.js";
import { Problems, Wrapped } from "../config/index.js";
import type { JinjaSettings } from "../config/types.js";
import { contentFromBytes } from "../plan/index.js";
import type { DesiredEntry, DesiredFile } from "../plan/types.js";
import type { Value } from "../python/index.js";
import type { Attempt } from "./attempt.js";
import type { Declared } from "./declare.js";
import type { Body, Draft } from "./drafts.js";
import { ItemMistakes } from "./expand.js";
import type { Rendered } from "./jobs.js";
import type { Scope } from "./scope.js";
import type { Secrets } from "./secrets.js";
import type { Sources } from "./sources.js";
import type { Templates } from "./templates.js";
import { openContent } from "./vaulted.js";

/** What the templates of one section are rendered with. */
export interface SectionSetting {
  jinja: JinjaSettings;
  templates: Templates;
  scope: Scope;
}

/** A rendered file, and its bytes if they are not UTF-8. */
interface Written extends Rendered {
  encoded?: Buffer;
}

/** Renders the files that are templates, in order. */
export function renderAll(
  { drafts, repeats }: Declared,
  sections: SectionSetting[],
  attempt: Attempt,
  problems: Problems,
): Map<Draft, Written> {
  const results = new Map<Draft, Written>();
  const loops = new Map<object, ItemMistakes>();
  for (const draft of [...drafts, ...repeats.keys()]) {
    const found = draft.item === undefined ? problems : new Problems();
    const rendered = found.attempt(() => {
      const result = render(draft, sections[draft.section], attempt);
      return result && draft.body?.encoding ? encode(result, draft, attempt.secrets) : result;
    });
    if (rendered) results.set(draft, rendered);
    else if (found !== problems) remember(loops, draft.map, () => new ItemMistakes(problems)).add(found, draft.item);
  }
  return results;
}

/** Adds the files that are copied. Only now are all the secrets known that a file may hold. */
export async function completeAll(
  { drafts, repeats }: Declared,
  texts: Map<Draft, Written>,
  { sources, secrets }: { sources: Sources; secrets: Secrets },
): Promise<DesiredEntry[]> {
  const problems = new Problems();
  const files = new Map<Draft, DesiredFile>();
  for (const draft of [...drafts, ...repeats.keys()]) {
    const { listed, body } = draft;
    if (listed.kind !== undefined || !body) continue;
    const rendered = texts.get(draft);
    try {
      const content = rendered ? contentFromBytes(rendered.encoded ?? rendered.text) : await sources.copy(body.source);
      const secret = rendered
        ? rendered.secret || secrets.appearIn(rendered.text)
        : sources.isDecrypted(body.source) || (content.kind === "bytes" && secrets.appearIn(content.bytes));
      files.set(draft, secret ? { content, ...listed, secret } : { content, ...listed });
    } catch (error) {
      if (!(error instanceof TmplError)) throw error;
      problems.errors.add(error);
    }
  }
  for (const [repeat, first] of repeats) {
    const [again, file] = [files.get(repeat), files.get(first)];
    if (file && again?.secret) file.secret = true;
    if (again?.content.sha256 === file?.content.sha256) continue;
    const message = `its role is used twice, and gives ${repeat.path} two contents. Make the path depend on an argument.`;
    problems.fail(repeat.place(), message, ExitCode.mapping);
  }
  secrets.redactProblems(problems).throwErrors();
  return drafts.map((draft) => files.get(draft) ?? (draft.listed as DesiredEntry));
}

function render(
  { body, scope, listed, map, path }: Draft,
  section: SectionSetting,
  attempt: Attempt,
): Rendered | undefined {
  if (!body) return undefined;
  const { source, name, text, translate, ownNames } = body;
  const secret = listed.kind === undefined && listed.secret === true;
  const content = text === undefined ? undefined : map.get("content");
  if (content instanceof Wrapped) return { ...openContent(content, attempt), ...(secret && { secret }) };
  if (!translate) return text === undefined ? undefined : { text, secret };
  const own: Record<string, Value> = {};
  for (const each of ownNames) own[each] = each === "this" ? map : basename(path);
  const jinja = Object.assign({}, section.jinja, settingsOfText(body), body.jinja);
  return attempt.render({
    source,
    name,
    destination: path,
    text,
    isValue: text !== undefined,
    jinja,
    scope: scope ?? section.scope,
    own,
    secret,
    templates: section.templates,
  });
}

/** In `content`, the line ends are there because somebody wrote them. */
function settingsOfText({ text }: Body): JinjaSettings {
  if (text === undefined) return {};
  const isCrLf = text.includes("\r\n") && !/(?<!\r)\n/.test(text);
  return { keep_trailing_newline: true, ...(isCrLf && { newline_sequence: "\r\n" }) };
}

function encode(rendered: Rendered, { body, path, place }: Draft, secrets: Secrets): Written {
  const { text } = rendered;
  const result = body?.encoding?.encode(text);
  if (typeof result !== "number") return { ...rendered, encoded: result };
  const isSecret = rendered.secret || secrets.appearIn(text);
  const code = text.codePointAt(result)?.toString(16).toUpperCase().padStart(4, "0");
  const which = isSecret ? "a character" : `U+${code}, in its line ${text.slice(0, result).split("\n").length}`;
  throw new TmplError(
    ExitCode.render,
    `${place()}: ${path} cannot be written as ${body?.encoding?.name}, which lacks ${which}.`,
  );
}
