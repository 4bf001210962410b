// `template` and `copy`, as `file` entries and as `folder` with `src`.

import { lstatSync, readdirSync, statSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { formatMode } from "../../plan/index.js";
import { Dict, str, type Value } from "../../python/index.js";
import { type Keys, type Step, stay } from "../model.js";
import { filesIn, findMatches, kindAt, ROLE_PATH } from "../read/files.js";
import { termsOf } from "../read/loops.js";
import { toExpression, toOperand } from "../text/expressions.js";
import { inlined } from "../text/inlining.js";
import { dictOf, flagOf, isTemplated, keysOf, Tagged } from "../text/values.js";
import { argumentsOf, type Entry, flagIf, modeOf, ownerOf, pathOf, type Survey, validationOf } from "./attributes.js";
import { optionalIn } from "./unused.js";

const DELIMITERS = ["block", "variable", "comment"].flatMap((tag) => [`${tag}_start_string`, `${tag}_end_string`]);
const JINJA = [...DELIMITERS, "trim_blocks", "lstrip_blocks", "newline_sequence"];
const COMMON = ["src", "dest", "force", "follow", "validate", "backup", "unsafe_writes"];
const OF_COPY = ["content", "directory_mode", "remote_src", "local_follow", "decrypt"];

export function entriesOfCopy(step: Step, survey: Survey): Entry[] {
  const isTemplate = step.task.module === "template";
  const args = argumentsOf(step, [...COMMON, ...(isTemplate ? [...JINJA, "output_encoding"] : OF_COPY)]);
  if (flagIf(args.remote_src, true)) stay("it has remote_src");
  if (flagIf(args.decrypt, false)) stay("it copies a vault without decrypting it");
  const dest = pathOf(args.dest);
  const { src, content } = args;
  if (src === undefined && content === undefined) stay("it has neither src nor content");
  if (src !== undefined && content !== undefined) return eitherSource(step, survey);
  const part = isTemplate ? "templates" : "files";
  const { loop } = step;
  if (src !== undefined && Array.isArray(loop?.items) && variesAsTree(str(src), part, survey))
    return loop.items.flatMap((item) => entriesOfItem(step, { [loop.as]: item }, survey));
  const source = src === undefined ? undefined : findSource(str(src), part, survey);
  if (source && kindAt(source) === "folder") return entriesOfTree(step, args, source, survey);

  const follows = flagIf(args.follow, true);
  const keys = {
    file: src === undefined ? dest : fileIn(dest, str(src), step, survey),
    ...(content === undefined ? { src, translate: isTemplate ? undefined : false } : contentOf(content)),
    chown: ownerOf(args),
    chmod: args.mode === "preserve" ? preservedMode(source, src) : modeOf(args.mode),
    validate: validationOf(args.validate),
    create_only: flagIf(args.force, false),
    on_link: typeof follows === "string" ? `{{ 'follow' if ${toExpression(follows)} else omit }}` : follows && "follow",
    in_place: flagIf(args.unsafe_writes, true),
    secret: flagIf(step.inherited.no_log, true) ?? flagIf(step.inherited.diff, false),
    encoding: args.output_encoding,
    jinja: jinjaOf(args),
  };
  return [{ keys }];
}

/** One of `src` and `content` is omitted for each item, so there is an entry for either. */
function eitherSource(step: Step, survey: Survey): Entry[] {
  const { src, content, ...others } = step.task.args;
  const given = optionalIn(src) ?? stay("it has both src and content");
  const entriesWith = (source: Keys, test: string): Entry[] =>
    entriesOfCopy({ ...step, task: { ...step.task, args: { ...others, ...source } } }, survey).map((entry) => ({
      ...entry,
      when: [`${given} is ${test}`],
    }));
  return [...entriesWith({ src: `{{ ${given} }}` }, "defined"), ...entriesWith({ content }, "undefined")];
}

/** A file and a folder need different entries, so each item of a written loop gets its own. */
function entriesOfItem(step: Step, item: Keys, survey: Survey): Entry[] {
  const args = keysOf(inlined(dictOf(step.task.args), item));
  return entriesOfCopy({ ...step, loop: undefined, task: { ...step.task, args } }, survey).map((entry) => ({
    ...entry,
    keys: { ...entry.keys, vars: dictOf({ ...keysOf(entry.keys.vars), ...item }) },
    isUnrolled: true,
  }));
}

/** Where it is, if the name tells. */
function findSource(src: string, part: string, survey: Survey): string | undefined {
  if (variesAsTree(src, part, survey)) stay("its source is a folder whose name comes from a variable");
  return varies(src)
    ? undefined
    : (locate(survey.spellings(src)[0], part, survey) ?? stay(`its source ${src} is not found`));
}

const varies = (src: string): boolean => isTemplated(src.replace(ROLE_PATH, ""));

function variesAsTree(src: string, part: string, survey: Survey): boolean {
  const isFolder = (name: string): boolean => kindAt(locate(name, part, survey) ?? "") === "folder";
  return varies(src) && (src.endsWith("/") || survey.spellings(src).some(isFolder));
}

/** An empty name is a default that only stands for none. */
function locate(name: string, part: string, { folders }: Survey): string | undefined {
  if (name === "" || isTemplated(name)) return undefined;
  return findMatches(
    name,
    folders.flatMap((folder) => [join(folder, part), folder]),
  ).get(name);
}

function fileIn(dest: string, src: string, step: Step, { spellings, isFolder }: Survey): string {
  const verdicts = spellings(dest).map((path) => path.endsWith("/") || isFolder(path));
  const isGlob = termsOf(step.task)?.[0] === "fileglob" && !dest.includes(step.loop?.as ?? "");
  if (!verdicts.includes(true) && !isGlob) return dest;
  if (verdicts.includes(false) && !isGlob) stay("its dest is a folder for some items and a file for others");
  return `${dest.replace(/\/$/, "")}/${isTemplated(src) ? `{{ ${toOperand(src)} | basename }}` : basename(src)}`;
}

function contentOf(content: Value): Partial<Keys> {
  if (content instanceof Dict || Array.isArray(content)) return { content: `{{ ${toExpression(content)} | to_json }}` };
  if (!(content instanceof Tagged)) return { content: str(content) };
  return content.tag === "!unsafe"
    ? { content: content.value, translate: false }
    : { content: "{{ vaulted_content }}", vars: dictOf({ vaulted_content: content }) };
}

function preservedMode(source: string | undefined, src: Value | undefined): string {
  if (source) return formatMode(statSync(source).mode & 0o7777);
  return stay(
    src === undefined ? "it has no source whose mode to preserve" : "it preserves the mode of a source that varies",
  );
}

function jinjaOf(args: Partial<Keys>): Value | undefined {
  const settings = JINJA.flatMap((key): [string, Value][] => {
    const value = args[key];
    if (value === undefined) return [];
    if (key.endsWith("_string")) return [[key, str(value instanceof Tagged ? value.value : value)]];
    if (isTemplated(value)) stay(`its ${key} comes from a variable`);
    return [
      [key, key.endsWith("_blocks") ? (flagOf(value) ?? false) : str(value).replace("\\r", "\r").replace("\\n", "\n")],
    ];
  });
  return settings.length > 0 ? new Dict(settings) : undefined;
}

function entriesOfTree(step: Step, args: Partial<Keys>, source: string, survey: Survey): Entry[] {
  const names = readdirSync(source, { recursive: true, encoding: "utf8" }).sort();
  if (step.task.module === "template") stay("its source is a folder");
  if (args.mode === "preserve" || args.validate || flagIf(args.force, false) || flagIf(step.inherited.no_log, true)) {
    stay("a folder's files cannot have mode: preserve, validate, force: false or no_log");
  }
  if (flagOf(args.local_follow) !== false && names.some((name) => lstatSync(join(source, name)).isSymbolicLink())) {
    stay("its source holds links, which Ansible copies as files");
  }
  const [dest, src] = [args.dest, args.src].map((path) => str(path ?? "").replace(/\/$/, ""));
  const [chown, chmod, fileMode] = [ownerOf(args), modeOf(args.directory_mode), modeOf(args.mode)];
  const tree = (folder: string, from: string, path = source): Entry => ({
    holds: filesIn(path).map((file) => `${folder}/${relative(path, file)}`),
    keys: { folder, src: from, translate: false, chown, chmod, file_chmod: fileMode },
  });
  if (!str(args.src ?? "").endsWith("/")) return [tree(`${dest}/${basename(src)}`, src)];
  if (dest !== "" && (!(chown ?? chmod) || !survey.spellings(dest).some(survey.isFolder))) return [tree(dest, src)];
  // Ansible leaves the owner and mode of a folder that was there, so only what goes into it is declared.
  return readdirSync(source)
    .sort()
    .map((name) => {
      if (isTemplated(name)) stay(`its source holds ${name}, which reads as a template`);
      if (kindAt(join(source, name)) === "folder") return tree(`${dest}/${name}`, `${src}/${name}`, join(source, name));
      return { keys: { file: `${dest}/${name}`, src: `${src}/${name}`, translate: false, chown, chmod: fileMode } };
    });
}
