import { lstatSync, mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Where compiled code is kept between runs. Whoever can write it can run code as us, so it must be ours alone. */
export function findCacheFolder(): string | undefined {
  if (process.env.NODE_DISABLE_COMPILE_CACHE) return undefined;
  const user = process.geteuid?.();
  const folder = join(tmpdir(), `pulumi-tmpl-code-${user}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const status = lstatSync(folder);
    return status.isDirectory() && status.uid === user && (status.mode & 0o077) === 0 ? folder : undefined;
  } catch {
    return undefined;
  }
}
