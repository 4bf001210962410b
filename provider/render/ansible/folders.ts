import { remember } from "../../common/index.js";
import type { Draft } from "../drafts.js";

/** Ansible's roles each make the folders that they need. What the last one says of a folder is what stays. */
export function mergeFolders(drafts: Draft[]): Draft[] {
  const merged = new Map<string, Draft>();
  return drafts.flatMap((draft) => {
    if (draft.listed.kind !== "folder") return draft;
    const isFirst = !merged.has(draft.path);
    const first = remember(merged, draft.path, () => ({ ...draft }));
    const [earlier, later] = [first.listed, draft.listed];
    // Only one service can be told of a change, and a symbolic mode builds on the one before it.
    const isClash = (earlier.service ?? later.service) !== (later.service ?? earlier.service);
    if (isFirst || earlier.kind !== "folder") return first;
    if (isClash || (earlier.mode && later.mode && !/^\d+$/.test(later.mode) && earlier.mode !== later.mode))
      return draft;
    const { loginGroup, group, ...rest } = earlier;
    first.listed = { ...(later.group || later.loginGroup ? rest : earlier), ...later };
    return [];
  });
}
