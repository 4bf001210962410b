import { ExitCode, TmplError } from "../common/index.js";
import { type Budget, pythonError } from "../python/index.js";

const VARIABLE = "PULUMI_TMPL_RENDER_BUDGET";

/** What one file's render may use: far more than any real template does. */
export function fileBudget(): Budget {
  const factor = Number(process.env[VARIABLE] || 1);
  if (!(factor > 0)) throw new TmplError(ExitCode.usage, `${VARIABLE} must be a number above 0, such as 10.`);
  return {
    passes: Math.round(20_000_000 * factor),
    characters: Math.round(100_000_000 * factor),
    filtered: Math.round(25_000_000 * factor),
    seconds: Math.max(10 * factor, 1),
    bytes: 2 ** 30 * Math.max(factor, 1),
    exceeded: (limit) => {
      const remedy = `If that is meant, set ${VARIABLE}=${factor * 10} to allow ten times as much`;
      return pythonError("LimitError", `the render exceeds the limit of ${limit}. ${remedy}`);
    },
  };
}
