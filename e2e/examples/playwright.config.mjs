import { defineConfig } from '@playwright/test';
import base from '../playwright.config.mjs';

// These files do not end in .spec.mjs, so that `npm test` leaves them out.
export default defineConfig({
  ...base,
  testMatch: '*.check.mjs',
  outputDir: '../../test-results',
  globalSetup: './install.mjs',
  timeout: 120_000,
});
