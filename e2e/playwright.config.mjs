import { defineConfig } from '@playwright/test';
import { launchOptions } from '../tools/chromium.mjs';

export default defineConfig({
  testMatch: '*.spec.mjs',
  outputDir: '../test-results',
  globalSetup: './support/site.mjs',
  fullyParallel: true,
  workers: 2,
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: 'line',
  use: { launchOptions: await launchOptions() },
});
