// Plays one sequence against real hosts, and stops at the first run that breaks a rule.
import { Client } from "./client.js";
import { Hosts } from "./hosts.js";
import { Oracle } from "./oracle.js";
import { kindsOf, type Sequence, type Step } from "./steps.js";

/** Tells `count` the kinds of each step as it really went: not every hand finds its file, nor every kill a `check`. */
export async function play({ seed, layout, start, steps }: Sequence, count: (kinds: string[]) => void) {
  const hosts = await Hosts.start(layout.hosts.length);
  const client = new Client(layout, hosts, start);
  const oracle = new Oracle(layout, hosts);
  const story = [`Replay with MODEL_SEED=${seed}.`, JSON.stringify(layout), JSON.stringify(start)];

  const take = async (step: Step, title: string) => {
    story.push(title);
    const changes = [];
    for (const change of step.changes) {
      if (change.hand && !oracle.isOurs(change.hand)) continue;
      changes.push(change);
      story.push(`    ${change.kind} ${change.detail}`);
      oracle.noteChange(change);
      if (change.open) await hosts.open(change.open);
      if (change.close) await hosts.close(change.close);
      if (change.hand) hosts.tamper(change.hand);
      if (change.kind === "lose") client.loseState();
    }
    client.declare(step.site);
    const before = hosts.snapshot();
    const result = await client.run(step);
    const killed = result.killed ? `, its ${result.killed} killed during a check on ${step.kill.host}` : "";
    story.push(`    $ ${result.command}${killed}: exit ${result.exitCode ?? "none"}`);
    const faults = await oracle.judge(step, result, before);
    if (faults.length > 0) throw new Error(`${faults.join("\n")}\n\nIts output:\n${result.output}`);
    return kindsOf({ ...step, changes, kill: result.killed && step.kill });
  };

  try {
    for (const [index, step] of steps.entries()) count(await take(step, `Step ${index + 1}`));
    const { site } = steps.at(-1);
    await take({ changes: [], site, run: "up" }, "At the end");
    const { exitCode, all } = await client.diff();
    if (exitCode !== 0) throw new Error(`After the last up, diff --exit-code gave ${exitCode}:\n${all}`);
    await take({ changes: [], site, run: "destroy" }, "And then");
  } catch (error) {
    throw new Error(`${error.message}\n\nThe story:\n${story.join("\n")}`);
  }
}
