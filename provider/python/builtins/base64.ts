import { pythonError } from "../errors.js";

/** Python's `b64decode`, which skips foreign characters and stops at the first complete padding, but insists on it. */
export function decodeBase64(text: string): Buffer {
  let digits = "";
  let padding = 0;
  for (const [run] of text.matchAll(/[A-Za-z\d+/]+|=/g)) {
    if (run !== "=") {
      digits += run;
      padding = 0;
    } else if (digits.length % 4 >= 2 && (digits.length % 4) + ++padding === 4) return Buffer.from(digits, "base64");
  }
  if (digits.length % 4 !== 0) throw pythonError("ValueError", "the base64 text is cut short or lacks its padding");
  return Buffer.from(digits, "base64");
}
