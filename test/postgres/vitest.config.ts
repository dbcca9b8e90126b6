import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/postgres/*.test.ts"], testTimeout: 120_000, fileParallelism: false },
});
