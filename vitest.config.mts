import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // By default one core is left free, which on two cores is half of them.
    maxWorkers: availableParallelism(),
    // Most tests start a compiler, and some install packages.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
