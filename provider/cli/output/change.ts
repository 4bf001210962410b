// The lines that show one change of a plan.

import type { ChangeJson, StateJson } from "./plan-data.js";
import { type Line, plural, type Style, splitLines } from "./text.js";

export const ACTIONS = {
  create: { sign: "+", style: "green", done: "created" },
  update: { sign: "~", style: "yellow", done: "updated" },
  remove: { sign: "-", style: "red", done: "removed" },
  restore: { sign: "<", style: "cyan", done: "restored" },
  none: { sign: "=", style: "dim", done: "unchanged" },
} as const;

const DIFF_STYLES: Record<string, Style> = { "+": "green", "-": "red", "@": "cyan", "\\": "dim" };

/** `+ create`, and `= keep` for a path that stays. */
export function actionLabel(action: ChangeJson["action"]): string {
  return `${ACTIONS[action].sign} ${action === "none" ? "keep" : action}`;
}

export function changeHeading({ action, path, service }: ChangeJson): Line {
  return [
    [ACTIONS[action].style, `${actionLabel(action)} `],
    ["bold", path],
    service === undefined ? "" : ["dim", ` (service ${service})`],
  ];
}

/** All that there is to say about a change, apart from its heading and its diff. */
export function changeDetails(change: ChangeJson): Line[] {
  return [
    ...originDetails(change),
    ...(change.action === "none" ? [] : [...attributeDetails(change), ...kindDetails(change)]),
    ...(change.contentChanged && !change.diff ? contentDetails(change) : []),
    ...change.warnings.flatMap(warningDetails),
  ];
}

/** Says so if the path leads elsewhere, or what it holds is not our work. */
export function originDetails({ location, partOf, drift, takeover, before }: ChangeJson): Line[] {
  const what = before.kind === "absent" ? "deleted" : "changed";
  if (partOf !== undefined)
    return [drift ? detail("drift", `a new stray in ${partOf}`, "magenta") : detail("part of", partOf)];
  return [
    ...(location === undefined ? [] : [detail("really", location)]),
    ...(drift ? [detail("drift", `${what} on the host since it was last written`, "magenta")] : []),
    ...(takeover ? [detail("takeover", "it exists already; the original is kept", "magenta")] : []),
  ];
}

export function attributeDetails({ before, after }: ChangeJson): Line[] {
  if (before.kind !== after.kind || !("owner" in before && "owner" in after)) return [];
  return [
    ...transition("owner", `${before.owner}:${before.group}`, `${after.owner}:${after.group}`),
    ...("mode" in before && "mode" in after ? transition("mode", before.mode, after.mode) : []),
  ];
}

export function warningDetails(warning: string): Line[] {
  return splitLines(warning).map((text, index) => detail(index === 0 ? "warning" : "", text, "yellow"));
}

export function diffLines(diff: string): Line[] {
  return diff
    .split("\n")
    .slice(0, -1)
    .map((text) => {
      const style = DIFF_STYLES[text.charAt(0)];
      return ["  ", style === undefined ? text : [style, text]];
    });
}

export function detail(label: string, text: string, style?: Style): Line {
  return ["  ", [style ?? "dim", label.padEnd(10)], style === undefined ? text : [style, text]];
}

function kindDetails({ before, after }: ChangeJson): Line[] {
  if (before.kind === after.kind && "mode" in before) return [];
  if (before.kind === "link" && after.kind === "link" && before.target === after.target) return [];
  return [
    ...(before.kind === "absent" ? [] : [detail("was", describe(before))]),
    ...(after.kind === "absent" ? [] : [detail(before.kind === "absent" ? "new" : "now", describe(after))]),
  ];
}

function transition(label: string, before: string, after: string): Line[] {
  return before === after ? [] : [[...detail(label, ""), ["red", before], " -> ", ["green", after]]];
}

function describe(state: Exclude<StateJson, { kind: "absent" }>): string {
  if (state.kind === "other") return state.description;
  if (state.kind !== "link") return `${state.kind}, ${state.owner}:${state.group}, mode ${state.mode}`;
  return `link to ${state.target}${state.owner === undefined ? "" : `, ${state.owner}:${state.group}`}`;
}

function contentDetails({ secret, diff, before, after }: ChangeJson): Line[] {
  if (secret) return [detail("content", "secret, not shown")];
  if (diff === "") return [detail("content", "empty")];
  const side = (state: StateJson, style: Style, sign: string): Line[] =>
    state.kind === "file"
      ? [["  ", [style, `${sign}${plural(state.size ?? 0, "byte")}, SHA-256 ${state.sha256?.slice(0, 16)}`]]]
      : [];
  return [detail("content", "binary or large, not shown"), ...side(before, "red", "-"), ...side(after, "green", "+")];
}
