import { chmodSync, copyFileSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";

const tools = "cat chmod chown cp dd env flock id ln mkdir mv readlink rm rmdir sha256sum stat sync".split(" ");

/**
 * Puts a script of fixtures/ in the place of the tools that our scripts start, and gives the lines with which a script
 * then has to begin. BusyBox's shell prefers its own tools to the PATH, but not to functions.
 */
export function standIn(script: string, folder: string): string {
  mkdirSync(join(folder, "bin"), { recursive: true });
  copyFileSync(join(__dirname, "fixtures", script), join(folder, "tool"));
  chmodSync(join(folder, "tool"), 0o755);
  for (const tool of tools) symlinkSync("../tool", join(folder, "bin", tool));
  return `export REAL_PATH="$PATH" LOGIN=$$
    for tool in ${tools.join(" ")}; do
      if command -v $tool >/dev/null; then eval "$tool() { ${folder}/bin/$tool \\"\\$@\\"; }"; else ln -sf missing ${folder}/bin/$tool; fi
    done
    PATH=${folder}/bin:$PATH`;
}
