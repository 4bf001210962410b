// This machine as a host.

import { ExitCode, TmplError } from "../../common/index.js";
import { openHost } from "../../host/index.js";
import type { Host } from "../../host/types.js";
import type { Scope } from "../../plan/types.js";
import { connect } from "../../transport/index.js";
import type { Transport } from "../../transport/types.js";
import { realPathOf } from "./strays.js";

const name = "localhost";

/** Nothing here can be unreachable: a shell that dies is a failure to write. */
const transport: Transport = {
  run: (script, options) =>
    connect("local")
      .run(script, options)
      .catch((error) => {
        throw error instanceof TmplError
          ? new TmplError(ExitCode.write, error.message.replace(/^local:/, `${name}:`))
          : error;
      }),
  close: async () => {},
};

export function thisMachine(journal: string | undefined): Host {
  return openHost({ ...transport, journal }, name);
}

/** Renders are told apart in the journal by their output folder, so this form must never change. */
export function renderScopeOf(output: string): Scope {
  return { stack: `render:${realPathOf(output)}`, host: name };
}

export async function probeThisMachine(script: string): Promise<string> {
  return (await transport.run(script)).stdout.toString();
}
