import type { Link, Notify } from "./link.js";
import { localLink } from "./local.js";
import type { ConnectionOptions } from "./types.js";

export interface Login {
  link(notify: Notify): Promise<Link>;
  fresh(): Login;
  close(): Promise<void>;
}

export function loginFor(options: ConnectionOptions): Login {
  if (!["local", "localhost"].includes(options.host)) throw new Error("Only this machine can be reached so far.");
  const login: Login = { link: async () => localLink(), fresh: () => login, close: async () => {} };
  return login;
}

export async function closeLogins(): Promise<void> {}
