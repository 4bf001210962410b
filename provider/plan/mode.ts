import { ExitCode, TmplError } from "../common/index.js";

const allBits = 0o7777;
/** Fixed, since the host's own umask would give one declaration a different mode on each host. */
const umask = 0o022;
const classBits: Record<string, number> = { u: 0o4700, g: 0o2070, o: 0o1007, a: allBits };
const permissionBits: Record<string, number> = { r: 0o444, w: 0o222, x: 0o111, s: 0o6000, t: 0o1000 };
const classShifts: Record<string, number> = { u: 6, g: 3, o: 0 };

const octal = /^0*[0-7]{1,4}$/;
const symbolicAction = "[-+=](?:[ugo]|[rwxXst]*)";
const clause = new RegExp(`^(?:[ugoa]*(?:${symbolicAction})+|(?:${symbolicAction})*[-+=]0*[0-7]{1,4})$`);

/** Whether chmod(1) takes this expression. */
export function isMode(expression: string): boolean {
  return octal.test(expression) || expression.split(",").every((part) => clause.test(part));
}

/**
 * The mode that `chmod EXPRESSION` gives a file or a folder whose mode is `base`, under a umask of 022. A number is the
 * whole mode of a folder too, where GNU's chmod would want five digits to clear setgid.
 */
export function applyMode(expression: string, base: number, isFolder = false): number {
  if (!isMode(expression)) throw new TmplError(ExitCode.metadata, notAMode(expression));
  if (octal.test(expression)) return Number.parseInt(expression, 8);
  return expression.split(",").reduce((mode, text) => applyClause(mode, text, isFolder), base & allBits);
}

/** Whether an expression reads the mode that it changes, as `g=u,u-w` does, and so may give another each time. */
export function readsMode(expression: string): boolean {
  return /[-+=][ugo]|X/.test(expression);
}

/** What to say of an expression that `isMode` refuses. */
export function notAMode(expression: string): string {
  return `${JSON.stringify(expression)} is not a mode. Write it as for chmod, such as "0644" or "u=rw,go=r".`;
}

/** Four octal digits, as in `0644`. */
export function formatMode(mode: number): string {
  return mode.toString(8).padStart(4, "0");
}

function applyClause(base: number, text: string, isFolder: boolean): number {
  const [classes, ...actions] = text.split(/([-+=])/);
  const affected = [...classes].reduce((bits, letter) => bits | classBits[letter], 0) || allBits;
  let mode = base;
  for (let index = 0; index < actions.length; index += 2) {
    const operator = actions[index];
    const permissions = actions[index + 1];
    const masked = classes === "" && !octal.test(permissions) ? umask : 0;
    const bits = bitsOf(permissions, mode, isFolder) & affected & ~masked;
    const lasting = isFolder && !octal.test(permissions) ? permissionBits.s : 0;
    if (operator === "=") mode &= ~affected | lasting;
    mode = operator === "-" ? mode & ~bits : mode | bits;
  }
  return mode;
}

function bitsOf(permissions: string, mode: number, isFolder: boolean): number {
  if (octal.test(permissions)) return Number.parseInt(permissions, 8);
  if (permissions in classShifts) return ((mode >> classShifts[permissions]) & 0o7) * 0o111;
  const ifExecutable = isFolder || mode & 0o111 ? 0o111 : 0;
  return [...permissions].reduce((bits, letter) => bits | (permissionBits[letter] ?? ifExecutable), 0);
}
