import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { built, workplace } from "../engine/support.js";

const fleet = built("fleet");

test("a program with no terminal and no flag deploys, is asked first, and hears how it goes", async () => {
  const place = workplace({ "tmpl.yaml": "files: [{ dst: a, src: a.j2 }]", "a.j2": "{{ 1 + 1 }}" });
  const request = {
    overrides: { config: place.root, output: place.path("out") },
    place: { state: place.path("state") },
    parallel: 1,
  };
  const [events, proposals] = [[], []];
  const operator = (answer: boolean) => ({
    notify: (event) => events.push(event),
    approve: async (proposal) => proposals.push(proposal) > 0 && answer,
    mayInstallEngine: async () => false,
    shield: (work) => work(new AbortController().signal),
  });

  expect(await fleet.up(request, operator(false))).toMatchObject({ ending: "declined" });
  expect(proposals).toMatchObject([
    { action: "up", plans: [{ changes: [{ path: place.path("out/a"), action: "create" }] }] },
  ]);
  expect(existsSync(place.path("out"))).toBe(false);

  expect(await fleet.up(request, operator(true))).toMatchObject({ hosts: [{ host: "localhost", status: "applied" }] });
  expect(readFileSync(place.path("out/a"), "utf8")).toBe("2");
  expect(events.slice(-4)).toEqual([
    { kind: "phase", phase: "applying", hosts: ["localhost"] },
    { kind: "host", host: "localhost", status: "started" },
    { kind: "host", host: "localhost", status: "done" },
    { kind: "phase ended" },
  ]);
  expect(await fleet.diff(request, operator(false))).toMatchObject({ differs: false });
});
