import { expect, test } from "vitest";
import { readExclusions } from "../../../provider/fleet/local/exclusions.js";

const names = [".h", "a*bc", "a.log", "d/b.log"];
const sparedBy = (pattern) => names.filter((name) => readExclusions([pattern], ["/out"])(name, false));

// What `rsync -a --delete --exclude PATTERN` leaves of these files.
test.each([
  ["*.log", ["a.log", "d/b.log"]],
  ["**/*.log", ["a.log", "d/b.log"]],
  ["**/d/b.log", ["d/b.log"]],
  ["/**/a.log", []],
  ["d/**/b.log", []],
  ["d/***", ["d/b.log"]],
  ["[._]*", [".h"]],
  ["[^x].log", ["a.log", "d/b.log"]],
  ["[!a].log", ["d/b.log"]],
  ["[b-c].log", ["d/b.log"]],
  ["[]a].log", ["a.log"]],
  ["[[:alpha:]].log", ["a.log", "d/b.log"]],
  ["[[:punct:]]h", [".h"]],
  ["d[!x]b.log", []],
  ["a\\*b*", ["a*bc"]],
  ["", []],
])("--exclude %j spares what rsync does", (pattern, spared) => {
  expect(sparedBy(pattern)).toEqual(spared);
});

test.each(["/out", "/out/", "./", "/"])("--exclude %s names the output folder, and spares all of it", (pattern) => {
  expect(sparedBy(pattern)).toEqual(names);
});
