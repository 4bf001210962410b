// The `file` module, as `folder`, `link` and `absent` entries.

import type { Node } from "../../jinja/index.js";
import { str } from "../../python/index.js";
import { type Keys, type Step, stay } from "../model.js";
import { soleExpression, toOperand } from "../text/expressions.js";
import { defaultIn, expressionTreeOf, literalText } from "../text/trees.js";
import { flagOf, isTemplated } from "../text/values.js";
import { argumentsOf, type Entry, flagIf, modeOf, ownerOf, pathOf, type Survey } from "./attributes.js";
import { orError } from "./unused.js";

const STATES = ["directory", "link", "absent"];
const TIMES = ["access_time", "modification_time"];

/** What `recursive` refuses. Without it, a file or an empty folder can still be removed. */
const UNSWEEPABLE = /^(?:~|\/[^/]*|\/(?:home|Users)\/[^/]+)\/?$/;

export function entriesOfFile(step: Step, survey: Survey): Entry[] {
  const args = argumentsOf(step, [
    "path",
    "dest",
    "name",
    "state",
    "src",
    "force",
    "follow",
    "recurse",
    "unsafe_writes",
    ...TIMES.flatMap((key) => [key, `${key}_format`]),
  ]);
  const path = pathOf(args.path ?? args.dest ?? args.name);
  const state = str(args.state ?? "file");
  const time = TIMES.find((key) => (args[key] ?? (state === "touch" ? "now" : "preserve")) !== "preserve");
  if (time) stay(state === "touch" ? "it changes the file's times in every run" : `its ${time} has no equal here`);
  if (state === "touch") {
    if (ownerOf(args) ?? args.mode) stay("it sets the owner or mode of a file whose content is not its own");
    return [{ keys: { file: path, content: "", create_only: true, on_link: "follow" } }];
  }
  const states = statesOf(state, args, survey);
  const other = states.find((one) => !STATES.includes(one));
  if (other)
    stay(other === "file" ? "it only sets the owner or mode of what is there" : `the state ${other} has no equal here`);
  const entries = states.map((one): Entry => ({ keys: keysFor(one, path, args, survey) }));
  if (!isTemplated(state)) return entries;
  const subject = toOperand(state);
  const guard = orError(
    `${subject} in [${states.map((one) => `'${one}'`).join(", ")}]`,
    "This state was not imported.",
  );
  const isClosed = resultsOf(treeOfState(state)) !== undefined;
  return entries.map((entry, index) => ({
    ...entry,
    when: [...(index === 0 && !isClosed ? [guard] : []), `${subject} == '${states[index]}'`],
  }));
}

function statesOf(state: string, args: Partial<Keys>, { spellings }: Survey): string[] {
  if (!isTemplated(state)) return [state];
  const usual = STATES.filter((one) => one !== "link" || args.src !== undefined);
  const written = spellings(state).filter((one) => !isTemplated(one));
  const tree = treeOfState(state);
  const fallback = literalText(defaultIn(tree)?.fallback);
  return [...new Set(resultsOf(tree) ?? [...usual, ...written, ...(fallback ? [fallback] : [])])];
}

const treeOfState = (state: string): Node | undefined => expressionTreeOf(soleExpression(state) ?? "");

/** All that an expression can give, if it only chooses among literals. */
function resultsOf(node: Node | null | undefined): string[] | undefined {
  const literal = literalText(node ?? undefined);
  if (literal !== undefined) return [literal];
  const isTernary = node?.typename === "Filter" && node.name === "ternary";
  const branches =
    node?.typename === "InlineIf" ? [node.body, node.else_] : isTernary ? node.args.children.slice(1) : [];
  const results = branches.map(resultsOf);
  return results.length > 0 && results.every((one) => one !== undefined) ? results.flat() : undefined;
}

function keysFor(state: string, path: string, args: Partial<Keys>, { spellings }: Survey): Entry["keys"] {
  const bare = path.replace(/(?<=.)\/+$/, "");
  if (bare === "/") stay("its path is / itself");
  if (state === "absent") {
    return { absent: bare, recursive: spellings(bare).some((one) => UNSWEEPABLE.test(one)) ? undefined : true };
  }
  if (state === "link") {
    // Unless `follow` is off, the owner and mode are for the link's target: see ../judge/touches.ts.
    const chown = flagOf(args.follow) === false ? ownerOf(args) : undefined;
    const to = args.src ?? stay("its link has no src");
    if (/^[~$]/.test(str(to))) stay("the target of its link is expanded on the host");
    return { link: bare, to, chown, replace: flagIf(args.force, true) };
  }
  const [chown, chmod] = [ownerOf(args), modeOf(args.mode)];
  if (flagIf(args.recurse, true) && (chown ?? chmod)) stay("it sets the owner or mode of a whole tree");
  return { folder: bare, chown, chmod };
}
