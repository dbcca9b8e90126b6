import { defineConfig } from "vitest/config";

export default defineConfig({ test: { include: ["test/spark/real.test.ts"], testTimeout: 900_000 } });
