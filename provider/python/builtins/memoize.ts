const MOST_REMEMBERED = 500;
const memories: Map<string, unknown>[] = [];

/** Remembers what a parser made of each text, since templates use the same few formats and patterns in loops. */
export function memoize<Result>(parse: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  memories.push(results);
  return (text) => {
    let result = results.get(text);
    if (result === undefined) {
      if (results.size >= MOST_REMEMBERED) results.clear();
      result = parse(text);
      results.set(text, result);
    }
    return result;
  };
}

export function forgetMemoized(): void {
  for (const results of memories) results.clear();
}
