import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { newRunId, openHost } from "../../provider/host/index.js";
import { connect } from "../../provider/transport/index.js";
import { Site, succeeded } from "./site.js";
import { systems, useSshd } from "./systems.js";

for (const [name, options] of systems("dash GNU", "bash BusyBox exposed")) {
  const sshd = useSshd(options);
  const as = (user) => connect({ ...sshd().connection(), user });

  /** One user takes a file over, and its record passes to another, who then gives the path back. */
  async function pass(from: string, to: string, owner: string) {
    const [site, original] = [new Site(sshd(), as(from)), randomBytes(100_000)];
    site.edit("a", original, 0o644);
    await site.shell(`chown deploy: .; chown ${owner}: a`);
    const files = [site.file("a", "ours", { owner: "deploy", group: "deploy" })];
    await site.deploy(files);
    const heir = openHost(as(to), "web1");
    const deploy = async (some) =>
      succeeded(await heir.deploy({ run: newRunId(), claim: site.claim, files: some, services: {} }));
    await deploy(files);

    const [{ record, location }] = (await site.host.estate.look([], [site.claim])).ownedBy(site.claim);
    const bequests = await site.host.estate.bequeath([{ path: location, record }]);
    const { changes } = succeeded(await heir.estate.inherit(newRunId(), site.scope, bequests));
    succeeded(await site.host.estate.disown(newRunId(), site.claim, [location]));
    expect([(await site.survey([])).owned, await site.host.remembers(site.claim.resource)]).toEqual([[], true]);
    await deploy([]);
    return { isBack: readFileSync(site.path("a")).equals(original), warnings: changes[0].warnings };
  }

  test.each([
    ["deploy", "root", "deploy"],
    ["root", "deploy", "deploy"],
  ])(`on ${name}, a binary original passes from %s to %s, and comes back`, async (from, to, owner) => {
    expect(await pass(from, to, owner)).toEqual({ isBack: true, warnings: [] });
  });

  test.each([
    ["root", "deploy"],
    ["deploy", "root"],
  ])(`on ${name}, root's original does not pass from %s to %s`, async (from, to) => {
    expect(await pass(from, to, "root")).toEqual({
      isBack: false,
      warnings: [expect.stringContaining("will not come back")],
    });
  });
}
