import { defineConfig } from "vitest/config";

// Tests start real servers and the real engine. These limits catch a hang; they are no measure of speed.
const limits = { testTimeout: 420_000, hookTimeout: 420_000 };

export default defineConfig({
  test: {
    maxWorkers: "150%",
    projects: [
      {
        test: {
          ...limits,
          name: "scenarios",
          include: ["test/scenarios/*.test.ts"],
          globalSetup: "test/scenarios/support/install.ts",
        },
      },
      { test: { ...limits, name: "parts", include: ["test/**/*.test.ts"], exclude: ["test/scenarios/**"] } },
    ],
  },
});
