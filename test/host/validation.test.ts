import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { withPath } from "../../provider/host/validation.js";

const run = (command: string): string =>
  execFileSync("sh", ["-c", `show() { printf '<%s>' "$@"; }\n${command}`]).toString();
const plain = "/etc/.pulumi-tmpl-0-a.conf";

test.each([
  "show %s",
  "show 'a %s' \"b %s\" c=%s",
  'show \\" \\\' %s "\\"" %s',
  'show "$(show %s)" %s',
  'show "$(show "%s" \'%s\') %s"',
  'show "$( (show a); show "$(show %s)" %s)" %s',
  'show "$((1 + 1)) %s" "(%s)" \'$(%s\' "\\$(%s"',
  'show "`show %s`" %s',
  "a=`show '%s' \"%s\"`; show \"$a\" '`%s'",
])("in %s, any path arrives as a plain one does without quotes of ours", (command) => {
  const expected = run(command.replaceAll("%s", plain));
  for (const path of [plain, '/a b/it\'s "$HOME" `c` \\$(d) \\\\ *']) {
    expect(run(withPath(command, path))).toBe(expected.replaceAll(plain, () => path));
  }
});

test.each(["cat <<END\ninclude %s;\nEND", 'show "$(case a in a) show %s ;; esac)"'])(
  "a plain path needs no quotes, so it also works in %j",
  (command) => expect(run(withPath(command, plain))).toBe(run(command.replaceAll("%s", plain))),
);
