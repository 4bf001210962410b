import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ansibleOverrides, ansibleTestOverrides } from "../../provider/jinja/index.js";
import * as jinja from "../../provider/jinja/public.js";
import { optionsFrom } from "./options.js";
import { decodeContext, type RecordedCase, type RecordedGroup, readRecordings } from "./recordings.js";

for (const { name, source, digest, groups } of readRecordings()) {
  describe(name, () => {
    test("the recording is of the case file as it is now (else run test/jinja/record.py)", () => {
      expect(createHash("sha256").update(readFileSync(source)).digest("hex")).toBe(digest);
    });

    for (const group of groups) {
      test(group.title, () => {
        expect(group.cases.length).toBeGreaterThan(0);
        expect(group.cases.flatMap((recorded) => findDifference(group, recorded))).toEqual([]);
      });
    }
  });
}

function findDifference(group: RecordedGroup, recorded: RecordedCase): object[] {
  let output: string;
  try {
    output = createEnvironment(group).fromString(recorded.template).render(decodeContext(group.context));
  } catch (error) {
    return isExpectedError(error, group, recorded) ? [] : [{ ...recorded, thrown: String(error) }];
  }
  return output === recorded.output && !group.refused ? [] : [{ ...recorded, actual: output }];
}

function isExpectedError(error: unknown, group: RecordedGroup, recorded: RecordedCase): boolean {
  if (!(error instanceof jinja.TemplateError) || error.lineno === undefined) return false;
  // An error of JavaScript's own is a fault of ours, even where Python raises one of the same name.
  if (error.cause instanceof TypeError) return false;
  if (group.refused) return error.reason.includes(group.refused);
  if (recorded.error === undefined) return false;
  // Ansible wraps whatever a filter raises in one class.
  if (group.reference) return true;
  return error.name === recorded.error && (recorded.line === undefined || error.lineno === recorded.line);
}

function createEnvironment({ options, templates, reference, overrides }: RecordedGroup): jinja.Environment {
  const defaults = reference === "ansible" ? { undefined: "StrictUndefined" } : {};
  const environment = new jinja.Environment({
    ...optionsFrom({ ...defaults, ...options }),
    loader: templates && new jinja.DictLoader(templates),
  });
  if (overrides) {
    Object.assign(environment.filters, ansibleOverrides);
    Object.assign(environment.tests, ansibleTestOverrides);
  }
  return environment;
}
