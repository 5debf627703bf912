import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Most tests start a compiler, and some install packages.
  test: { include: ['tests/**/*.test.ts'], testTimeout: 180_000, hookTimeout: 180_000 },
});
