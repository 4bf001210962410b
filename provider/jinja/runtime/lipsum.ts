import {
  checkSize,
  contextual,
  Markup,
  type Runtime,
  toIndex,
  truthy,
  type Value,
  valueError,
} from "../../python/index.js";
import { reportVaryingOutput } from "../library/varying.js";

const WORDS =
  `lorem ipsum dolor sit amet consectetur adipiscing elit sed do eiusmod tempor incididunt ut labore et dolore
magna aliqua enim ad minim veniam quis nostrud exercitation ullamco laboris nisi aliquip ex ea commodo consequat duis aute
irure in voluptate velit esse cillum eu fugiat nulla pariatur sint non proident sunt culpa qui officia anim id est`.split(
    /\s/,
  );

/** `n` paragraphs of filler, each of at least `min` words and fewer than `max`. */
export const lipsum = contextual(
  "lipsum(n?, html?, min?, max?)",
  (runtime: Runtime, count: Value = 5, isHtml: Value = true, fewest: Value = 20, limit: Value = 100) => {
    reportVaryingOutput(runtime, "lipsum()");
    checkSize(Math.max(1, toIndex(limit)) * toIndex(count), "items");
    const paragraphs = Array.from({ length: toIndex(count) }, () =>
      paragraph(between(toIndex(fewest), toIndex(limit))),
    );
    return truthy(isHtml) ? new Markup(paragraphs.map((text) => `<p>${text}</p>`).join("\n")) : paragraphs.join("\n\n");
  },
);

function paragraph(wordCount: number): string {
  const sentences: string[] = [];
  for (let left = wordCount; left > 0; ) {
    const length = Math.min(left, between(8, 18));
    const text = Array.from({ length }, () => WORDS[between(0, WORDS.length)]).join(" ");
    sentences.push(`${text[0].toUpperCase()}${text.slice(1)}.`);
    left -= length;
  }
  return sentences.join(" ");
}

function between(lowest: number, limit: number): number {
  if (limit <= lowest) throw valueError("lipsum() needs 'min' to be less than 'max'");
  return lowest + Math.floor(Math.random() * (limit - lowest));
}
