import { existsSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";

/** The variables in which Pulumi, and the clients of its backends and key services, take a path. */
const PATHS = [
  "PULUMI_CONFIG_PASSPHRASE_FILE PULUMI_HOME PULUMI_CREDENTIALS_PATH PULUMI_DEBUG_GRPC SSL_CERT_FILE",
  "AWS_CONFIG_FILE AWS_SHARED_CREDENTIALS_FILE AWS_WEB_IDENTITY_TOKEN_FILE AWS_CA_BUNDLE",
  "AZURE_CONFIG_DIR AZURE_CLIENT_CERTIFICATE_PATH AZURE_FEDERATED_TOKEN_FILE GOOGLE_APPLICATION_CREDENTIALS",
  "PGPASSFILE PGSERVICEFILE PGSSLCERT PGSSLKEY PGSSLROOTCERT VAULT_CACERT VAULT_CAPATH VAULT_CLIENT_CERT VAULT_CLIENT_KEY",
].flatMap((line) => line.split(" "));

/**
 * What makes the user's environment mean the same to an engine in any folder. A relative path starts at the current
 * folder, as it does for `pulumi`, unless only the project's folder has it.
 */
export function userEnvironment(projectFolder: string): Record<string, string> {
  const paths = PATHS.flatMap((name) => {
    const path = process.env[name];
    if (!path || isAbsolute(path)) return [];
    return [[name, [resolve(path), resolve(projectFolder, path)].find(existsSync) ?? resolve(path)]];
  });
  return { ...Object.fromEntries(paths), PULUMI_SKIP_UPDATE_CHECK: "true" };
}

/** All the variables that such an engine sees. */
export function wholeEnvironment(projectFolder: string): NodeJS.ProcessEnv {
  return { ...process.env, ...userEnvironment(projectFolder) };
}
