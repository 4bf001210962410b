import assert from "node:assert/strict";
import { readdirSync, rmSync } from "node:fs";
import { median } from "../median.mjs";
import { formatSeconds, judge } from "./measure.mjs";
import { ours } from "./ours.mjs";
import { OUTPUT, withSite } from "./site.mjs";

const cases = {
  "A loop of COUNT items": {
    entry: (count) => `{ file: "{{ item }}.conf", content: "item {{ item }}", loop: "{{ range(${count}) | list }}" }`,
    left: (count) => count,
  },
  "A purge of COUNT strays": {
    entry: () => "{ folder: ., purge: true }",
    prepare: (count) =>
      `mkdir ${OUTPUT}; cd ${OUTPUT}; for n in $(seq ${count}); do echo $n >$n; done; chown -R app: .`,
    left: () => 0,
  },
};

/** A first `up` with many items or strays, beside one with a tenth of them, in the default layout. */
export function manyEntries({ files, repeat }) {
  const [few, many] = [files * 10, files * 100];
  return withSite({ hosts: 1, files: 0 }, async (site) => {
    const rows = [];
    for (const [title, work] of Object.entries(cases)) {
      const times = { [few]: [], [many]: [] };
      for (let turn = 0; turn < repeat; turn++) {
        for (const count of [few, many]) times[count].push(await firstUp(site, work, count));
      }
      const [small, large] = [median(times[few]), median(times[many])];
      const verdict = judge(large / small, "times as long", { atMost: 12 });
      rows.push([title.replace("COUNT", many), formatSeconds(large), `${few}: ${formatSeconds(small)}`, ...verdict]);
    }
    return rows;
  });
}

async function firstUp(site, { entry, prepare, left }, count) {
  site.wipe();
  ours.stacks.reset(site);
  rmSync(site.path("config"), { recursive: true });
  site.write("config/tmpl.yaml", `files: [${entry(count)}]\n`);
  if (prepare) await site.sshd.run(prepare(count));
  const { seconds } = await ours.stacks.push(site);
  assert.equal(readdirSync(site.sshd.path(OUTPUT)).length, left(count));
  return seconds;
}
