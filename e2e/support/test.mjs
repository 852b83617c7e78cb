import { test as base, expect } from '@playwright/test';
import { attachPrinter } from './usb-printer.mjs';

export { expect };

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  baseURL: ({}, use) => use(process.env.SITE),

  /** Every test fails on an uncaught error, and on a request that leaves this machine's test servers. */
  context: async ({ context }, use) => {
    const problems = [];
    context.on('weberror', (event) => problems.push(String(event.error().stack)));
    context.on('request', (request) => {
      if (!/^(data:|blob:|http:\/\/127\.0\.0\.1:)/.test(request.url())) problems.push(`requested ${request.url()}`);
    });
    await use(context);
    expect(problems).toEqual([]);
  },

  /** A page that has the whole package in `window.lab`. */
  lab: async ({ page }, use) => {
    await page.goto('lab.html');
    await use(page);
  },

  /** A granted USB printer that outlives pages. */
  till: async ({ context }, use) => use(await attachPrinter(context)),
});
