import { userTemporaryFolder } from "./private-folder.js";

/** Where compiled code is kept between runs. Whoever can write it can run code as us, so it must be ours alone. */
export function findCacheFolder(): string | undefined {
  if (process.env.NODE_DISABLE_COMPILE_CACHE) return undefined;
  try {
    const { path, isPrivate } = userTemporaryFolder("code");
    return isPrivate ? path : undefined;
  } catch {
    return undefined;
  }
}
