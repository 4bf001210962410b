/** A template function: the colour that lies `share` of the way from one `#rrggbb` to another. */
export function mix(from, to, share) {
  const [start, end] = [from, to].map((color) => Buffer.from(color.slice(1), "hex"));
  const channels = [...start].map((value, index) => Math.round(value + (end[index] - value) * share));
  return `#${Buffer.from(channels).toString("hex")}`;
}
