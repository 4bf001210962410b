import { ExitCode, TmplError } from "../common/index.js";
import type { Probe } from "../render/types.js";
import { connect } from "../transport/index.js";
import type { ConnectionOptions } from "../transport/types.js";

/** Lets templates ask a host about itself. Nothing is dialled until one does. */
export function probeOf(connection: ConnectionOptions): Probe {
  return async (script) => {
    const { stdout, stderr, exitCode } = await connect(connection).run(script);
    if (exitCode === 0) return stdout.toString();
    throw new TmplError(ExitCode.render, `${connection.host}: could not gather its facts: ${stderr.trim()}`);
  };
}
