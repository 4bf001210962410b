/** Makes any text one word of POSIX sh that expands to exactly that text. */
export function quote(text: string): string {
  // Shells drop or stop at a NUL, so the word would silently become another.
  if (text.includes("\0")) throw new RangeError("A shell word cannot hold a NUL character.");
  return `'${text.replaceAll("'", "'\\''")}'`;
}
