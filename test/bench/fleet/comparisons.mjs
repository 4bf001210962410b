import { formatSeconds, judge, measure, situations } from "./measure.mjs";
import { ours } from "./ours.mjs";
import { peers } from "./peers.mjs";
import { withSite } from "./site.mjs";

/** Each sets one of our tools, in a situation, beside another. `atLeast` is a speed, and `atMost` a time. */
export const comparisons = {
  unchanged: { title: "Nothing to change", tool: "stacks", situation: "unchanged", atLeast: 7 },
  "one-file": { title: "One file on one host", tool: "stacks", situation: "oneFile", atLeast: 2.5 },
  "one-template": { title: "One template on every host", tool: "stacks", situation: "oneTemplate", atLeast: 2 },
  "first-per-host": { title: "First push, a resource for each host", tool: "hosts", situation: "first", atLeast: 3 },
  "first-per-file": { title: "First push, a resource for each file", tool: "files", situation: "first", atLeast: 1.5 },
  "first-stacks": { title: "First push, a stack for each host", tool: "stacks", situation: "first", atLeast: 0.8 },
  diff: { title: "`diff`", tool: "stacks", situation: "diff", beside: "rsync", theirs: "unchanged", atMost: 1.5 },
  "plain-first": {
    title: "Plain `pulumi up`, first",
    tool: "plain",
    situation: "first",
    beside: "nothing",
    atMost: 1.25,
  },
  "plain-unchanged": {
    title: "Plain `pulumi up`, nothing to change",
    tool: "plain",
    situation: "unchanged",
    beside: "nothing",
    atMost: 1.25,
  },
};

const tools = { ...ours, ...peers };

/** Gives a row for each named comparison, and one for each peer with its own times. */
export async function runComparisons(names, options) {
  const chosen = names.map((name) => ({
    beside: "pyinfra",
    theirs: comparisons[name].situation,
    ...comparisons[name],
  }));
  const needed = new Set(
    chosen.flatMap(({ tool, situation, beside, theirs }) => {
      const others =
        beside === "pyinfra" ? options.peers : beside in ours || options.peers.includes(beside) ? [beside] : [];
      return [`${tool} ${situation}`, ...others.map((other) => `${other} ${theirs}`)];
    }),
  );
  const times = needed.size === 0 ? new Map() : await withSite(options, (site) => measureAll(site, needed, options));

  const rows = chosen.map(({ title, tool, situation, beside, theirs, ...target }) => {
    const [own, other] = [times.get(`${tool} ${situation}`), times.get(`${beside} ${theirs}`)];
    const verdict = target.atLeast
      ? judge(other / own, "times as fast", target)
      : judge(own / other, "times as long", target);
    return [title, formatSeconds(own), `${tools[beside].title}: ${formatSeconds(other)}`, ...verdict];
  });
  const peerRows = options.peers
    .map((peer) => [
      peer,
      ["first", "unchanged", "oneFile", "oneTemplate"].map((situation) => times.get(`${peer} ${situation}`)),
    ])
    .filter(([, seconds]) => seconds.some(Boolean))
    .map(([peer, seconds]) => [peers[peer].title, ...seconds.map(formatSeconds)]);
  return { rows, peerRows };
}

// Tool by tool, so that one first push prepares the hosts for all of that tool's other situations.
async function measureAll(site, needed, options) {
  const times = new Map();
  for (const [name, tool] of Object.entries(tools)) {
    const wanted = Object.keys(situations).filter((situation) => needed.has(`${name} ${situation}`));
    if (wanted.length > 0 && wanted[0] !== "first") await situations.first(site, tool);
    for (const situation of wanted) {
      times.set(`${name} ${situation}`, (await measure(site, tool, situation, options)).seconds);
    }
  }
  return times;
}
