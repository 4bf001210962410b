import type * as Entities from "entities/decode";
import { split } from "./strings.js";

/** markupsafe's `striptags`. */
export function stripTags(text: string): string {
  let kept = "";
  let from = 0;
  for (let start = text.indexOf("<"); start >= 0; start = text.indexOf("<", from)) {
    const isComment = text.startsWith("<!--", start);
    const end = isComment ? text.indexOf("-->", start + 4) : text.indexOf(">", start);
    if (end < 0) break;
    kept += text.slice(from, start);
    from = end + (isComment ? 3 : 1);
  }
  return unescapeHtml(split(kept + text.slice(from)).join(" "));
}

/** Python's `html.unescape`. */
export function unescapeHtml(text: string): string {
  return text.replace(/&(?:#(\d+|[xX][\da-fA-F]+)|[^\t\n\f <&#;]{1,32});?/g, (reference, digits?: string) => {
    if (digits !== undefined && isDropped(Number(digits.replace(/^x/i, "0x")))) return "";
    return (require("entities/decode") as typeof Entities).decodeHTML(reference);
  });
}

/** Python drops the control characters and non-characters that a browser would keep. */
function isDropped(code: number): boolean {
  if (code < 0x20) return ![0, 0x09, 0x0a, 0x0c, 0x0d].includes(code);
  return code === 0x7f || (code >= 0xfdd0 && code <= 0xfdef) || (code <= 0x10ffff && (code & 0xfffe) === 0xfffe);
}
