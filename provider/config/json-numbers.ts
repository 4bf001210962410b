import { float, type LoadedYaml } from "../python/index.js";
import { replaceNested } from "./nested.js";

/** Ansible reads whatever is JSON as JSON, where 1e3 is a number. PyYAML takes it for text, which this corrects. */
export function restoreJsonNumbers({ value, sourceOf }: LoadedYaml, text: string): void {
  if (!isJson(text)) return;
  const lines = text.split(/\r\n?|\n/);
  replaceNested(value, (item, container, key) => {
    const at = typeof item === "string" ? sourceOf(container, key)?.value : undefined;
    return at && /[-\d]/.test(lines[at.line - 1].charAt(at.column - 1)) ? float(Number(item)) : item;
  });
}

function isJson(text: string): boolean {
  try {
    return typeof JSON.parse(text) === "object";
  } catch {
    return false;
  }
}
