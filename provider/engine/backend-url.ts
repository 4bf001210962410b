import { unescape as decode } from "node:querystring";

/** With a relative `file://` path starting at this folder. */
export function absoluteBackend(url: string, folder: string): string {
  return url.replace(/^file:\/\/(?![/~])/, () => `file://${folder}/`);
}

/** The path of a `file://` backend, as it is written. */
export function backendPath(url: string): string | undefined {
  return /^file:\/\/([^?]*)/.exec(url)?.[1];
}

/** Pulumi Cloud, which may keep a stack's key and configuration itself. */
export function isService(url: string): boolean {
  return /^https?:/.test(url);
}

/** Masks the passwords of a backend's URL wherever a text has them. */
export function withoutPasswords(text: string, url: string): string {
  // Not `new URL`: the engine quotes a URL most readily when it is malformed, and then in pieces.
  const ofUser = url.startsWith("file:") ? [] : (/^[^/]*\/\/[^:/]*:(.+)@/s.exec(url)?.slice(1) ?? []);
  const ofQuery = [...url.matchAll(/[?&][\w-]*(?:password|secret|token|sig)[\w-]*=([^&]+)/gi)].map(
    ([, value]) => value,
  );
  const forms = [...ofUser, ...ofQuery].flatMap((password) => [
    password,
    decode(password),
    encodeURIComponent(decode(password)),
    ...password.split(/[/?#@]/).filter((piece) => piece.length > 3),
  ]);
  return forms
    .sort((one, other) => other.length - one.length)
    .reduce((rest, form) => rest.replaceAll(form, "****"), text);
}
