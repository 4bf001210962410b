// Prints the closing line of a test run, from vitest's JSON report and the run's exit code.
import { existsSync, readFileSync } from "node:fs";

const [report, status] = process.argv.slice(2);
const { numPassedTests = 0, numFailedTests = 0 } = existsSync(report) ? JSON.parse(readFileSync(report, "utf8")) : {};
// A step before the tests, or a hook around them, fails without a failed test.
console.log(`${numPassedTests} passed, ${numFailedTests || (status === "0" ? 0 : 1)} failed`);
