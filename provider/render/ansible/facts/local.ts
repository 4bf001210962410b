/** The facts that a host's owner keeps in /etc/ansible/facts.d. */

import { compareText, Dict, readJson, type Value } from "../../../python/index.js";
import { type Facts, Gap } from "./gaps.js";
import { readIni } from "./ini.js";
import { lastPart, type Report } from "./report.js";

export function localFacts(report: Report): Facts {
  const titles = report.titles(/^local \//).sort(compareText);
  return { local: new Dict(titles.map((title) => [lastPart(title).replaceAll(".fact", ""), read(report, title)])) };
}

/** Where Ansible's value is the text of its own complaint, ours is a gap. */
function read(report: Report, title: string): Value {
  if (!report.succeeded(title)) return new Gap("its file could not be read or run, or its script failed");
  const text = report.raw(title);
  if (/^\ufeff|\ufffd/.test(text)) return new Gap("it is not plain UTF-8");
  if (/"__?ansible_/.test(text)) return new Gap("it has a key that Ansible keeps for itself");
  try {
    return readJson(text);
  } catch (error) {
    if (error instanceof RangeError) return new Gap("it is nested too deeply");
    return readIni(text) ?? new Gap("it is neither JSON nor INI");
  }
}
