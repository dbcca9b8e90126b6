import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/spark/{real,cluster}.test.ts"], testTimeout: 900_000, fileParallelism: false },
});
