import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

// Tests start real servers and the real engine. These limits catch a hang; they are no measure of speed.
const limits = { testTimeout: 420_000, hookTimeout: 420_000 };

const SERVERS = ["test/{host,transport}/**/*.test.ts"];
const ENGINE = ["test/{engine,fleet}/**/*.test.ts"];
/** Those of these folders that need neither. */
const PLAIN = [
  "test/transport/{options,quote}.test.ts",
  "test/host/validation.test.ts",
  "test/fleet/run-order.test.ts",
];

/** Those that count one system's tools and bytes, which the matrix of hosts leaves out. */
const ONE_HOST = ["test/host/{speed,ansible-facts}.test.ts"];

/** The package's installs are the longest file. Started last, they would run on alone while a core sits idle. */
class InstallsFirst extends BaseSequencer {
  override async sort(files) {
    const isInstalls = ({ moduleId }) => Number(moduleId.endsWith("/package.test.ts"));
    return (await super.sort(files)).sort((one, other) => isInstalls(other) - isInstalls(one));
  }
}

export default defineConfig({
  test: {
    // Much of a test is waiting for servers and disks. A share such as "150%" would be cut down to the cores.
    maxWorkers: Math.ceil(1.5 * availableParallelism()),
    sequence: { sequencer: InstallsFirst },
    projects: [
      {
        test: {
          ...limits,
          name: "scenarios",
          include: ["test/scenarios/*.test.ts"],
          globalSetup: "test/scenarios/support/install.ts",
        },
      },
      {
        test: {
          ...limits,
          name: "servers",
          include: SERVERS,
          exclude: [...PLAIN, ...(process.env.TEST_HOST ? ONE_HOST : [])],
        },
      },
      { test: { ...limits, name: "engine", include: ENGINE, exclude: PLAIN } },
      {
        test: {
          ...limits,
          name: "quick",
          include: ["test/**/*.test.ts"],
          exclude: ["test/scenarios/**", ...SERVERS, ...ENGINE],
        },
      },
      { test: { ...limits, name: "quick-too", include: PLAIN } },
    ],
  },
});
