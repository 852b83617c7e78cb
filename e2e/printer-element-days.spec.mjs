// <thermal-printer> on a shop's bad days: silence, a change of screen, and printers of one make.
import { expect, test } from './support/test.mjs';

const statusOf = (page, id = '') => page.locator(`thermal-printer${id && `#${id}`}`).getByRole('status');
const lampOf = (page) => page.locator('thermal-printer .lamp');
const papers = (page) => page.evaluate(() => window.devices.map(({ paper }) => paper.text));

/** Loads the page anew with these granted devices, in this order, and then shows the markup. */
async function start(page, link, devices, markup) {
  await page.goto('lab.html');
  await page.evaluate(
    async ([link, devices, markup]) => {
      const { FakeSerial, FakeUsb, VirtualPrinter } = window.lab;
      const api = link === 'usb' ? new FakeUsb() : new FakeSerial();
      Object.defineProperty(navigator, link, { value: api.api });
      window.devices = [];
      for (const { off, plug, ...unit } of devices) {
        const device = await VirtualPrinter.create({ profile: 'epson-tm-t20', ...unit });
        api.attach(device, { granted: true, ...plug });
        if (off) device.powerOff();
        window.devices.push(device);
      }
      window.say = (text, id) =>
        (id ? document.getElementById(id) : document.querySelector('thermal-printer'))
          .print({ version: 1, content: [{ type: 'text', text }] })
          .then(
            ({ outcome }) => outcome,
            ({ code }) => code,
          );
      window.show = (markup) => (document.querySelector('main').innerHTML = markup);
      window.show(markup);
    },
    [link, devices, markup],
  );
}

const element = (attributes) => `<thermal-printer profile="epson-tm-t20" ${attributes}></thermal-printer>`;

test.describe('a serial printer that is off when the page starts', () => {
  test('is not called ready until it has answered', async ({ page }) => {
    await start(page, 'serial', [{ off: true }], element('device="serial"'));
    await expect(statusOf(page)).toContainText(/has not answered.*power.*cable.*baud rate/);
    await expect(lampOf(page)).toHaveClass('lamp warning');
    await page.evaluate(() => window.devices[0].powerOn());
    await expect(statusOf(page)).toContainText('Ready', { timeout: 40_000 });
    await expect(lampOf(page)).toHaveClass('lamp ok');
  });

  test('is waited for with the answers attribute', async ({ page }) => {
    await start(page, 'serial', [{ off: true }], element('device="serial" answers'));
    await expect(statusOf(page)).toContainText('baud rate');
    await expect(lampOf(page)).toHaveClass('lamp danger');
    const outcome = await page.evaluate(() => {
      setTimeout(() => window.devices[0].powerOn(), 1000);
      return window.say('Soup');
    });
    expect([outcome, await papers(page)]).toEqual(['confirmed', ['Soup']]);
  });
});

test.describe('an element that leaves the page', () => {
  const till = element('device="usb"');

  /** Leaves two jobs waiting for paper. */
  async function startJobs(page) {
    await start(page, 'usb', [{}], till);
    await expect(statusOf(page)).toContainText('Ready');
    await page.evaluate(() => window.devices[0].set({ paper: 'out' }));
    await expect(statusOf(page)).toContainText('Out of paper');
    await page.evaluate(() => {
      window.first = document.querySelector('thermal-printer').printer;
      window.jobs = [window.say('Bill'), window.say('Card slip')];
    });
  }

  const finishJobs = (page) => page.evaluate(() => (window.devices[0].set({ paper: 'ok' }), Promise.all(window.jobs)));

  test('lets its jobs finish, and then closes the printer', async ({ page }) => {
    await startJobs(page);
    await page.evaluate(() => window.show(''));
    expect(await finishJobs(page)).toEqual(['confirmed', 'confirmed']);
    await expect.poll(() => page.evaluate(() => window.first.state)).toBe('closed');
    await page.evaluate((markup) => window.show(markup), till);
    expect(await page.evaluate(() => window.say('Next'))).toBe('confirmed');
    expect(await papers(page)).toEqual(['Bill\nCard slip\nNext']);
  });

  test('hands its printer and its queue to the next screen', async ({ page }) => {
    await startJobs(page);
    await page.evaluate((markup) => (window.show(markup), void window.jobs.push(window.say('Next'))), till);
    await expect(statusOf(page)).toContainText('Out of paper');
    expect(await finishJobs(page)).toEqual(['confirmed', 'confirmed', 'confirmed']);
    expect(await page.evaluate(() => window.say('Later'))).toBe('confirmed');
    expect(await papers(page)).toEqual(['Bill\nCard slip\nNext\nLater']);
    expect(await page.evaluate(() => document.querySelector('thermal-printer').printer === window.first)).toBe(true);
  });

  for (const [what, next] of [
    ['id', element('id="other" device="usb"')],
    ['profile', '<thermal-printer device="usb" profile="generic-80"></thermal-printer>'],
  ])
    test(`is waited for by an element with another ${what}`, async ({ page }) => {
      await startJobs(page);
      await page.evaluate((markup) => (window.show(markup), void window.jobs.push(window.say('Next'))), next);
      await expect(statusOf(page)).toHaveText('Connecting…');
      expect(await finishJobs(page)).toEqual(['confirmed', 'confirmed', 'confirmed']);
      expect(await papers(page)).toEqual(['Bill\nCard slip\nNext']);
    });

  test('prints what it was given before it had connected', async ({ page }) => {
    await start(page, 'usb', [{}], '');
    const outcomes = await page.evaluate((markup) => {
      const jobs = ['one', 'two', 'three'].map((text) => (window.show(markup), window.say(text)));
      window.show('');
      return Promise.all(jobs);
    }, till);
    expect([outcomes, await papers(page)]).toEqual([Array(3).fill('confirmed'), ['one\ntwo\nthree']]);
  });
});

test('a profile that is set just before print() counts', async ({ page }) => {
  await start(page, 'usb', [{}], element('device="usb"'));
  await expect(statusOf(page)).toContainText('Ready');
  const outcome = await page.evaluate(() => {
    document.querySelector('thermal-printer').profile = { extends: 'epson-tm-t20', width: 120 };
    return window.say('Narrow paper');
  });
  expect([outcome, await papers(page)]).toEqual(['confirmed', ['Narrow\npaper']]);
});

test.describe('after a reload, two printers of one make', () => {
  const both = element('id="till"') + element('id="kitchen"');
  const twin = (serialNumber, more) => ({ serialNumber, plug: { serialNumber: null }, ...more });
  const printOnBoth = (page) =>
    page.evaluate(() => Promise.all([window.say('Card slip', 'till'), window.say('Soup', 'kitchen')]));

  async function chooseBoth(page, link, devices) {
    await start(page, link, devices, both);
    for (const id of ['till', 'kitchen']) {
      await page.evaluate(([id, link]) => document.getElementById(id).connect(link).then(Boolean), [id, link]);
      await expect(statusOf(page, id)).toContainText('Ready');
    }
    await printOnBoth(page);
    expect(await papers(page)).toEqual(['Card slip', 'Soup']);
  }

  for (const link of ['usb', 'serial'])
    test(`are told apart on ${link} by what they say of themselves`, async ({ page }) => {
      await chooseBoth(page, link, [twin('A1'), twin('B2')]);
      await start(page, link, [twin('B2'), twin('A1')], both);
      expect(await printOnBoth(page)).toEqual(['confirmed', 'confirmed']);
      expect(await papers(page)).toEqual(['Soup', 'Card slip']);
    });

  test('do not stand in for each other', async ({ page }) => {
    await chooseBoth(page, 'usb', [twin('A1'), twin('B2')]);
    await start(page, 'usb', [twin('B2')], both);
    expect(await printOnBoth(page)).toEqual(['needs-click', 'confirmed']);
    expect(await papers(page)).toEqual(['Soup']);
  });

  for (const count of [1, 2])
    test(`need a click if they say the same, with ${count} switched on`, async ({ page }) => {
      await chooseBoth(page, 'usb', [twin('SAME'), twin('SAME')]);
      await start(page, 'usb', Array(count).fill(twin('SAME')), element('id="till"'));
      await expect(statusOf(page)).toHaveText('Choose the printer again');
      expect(await page.evaluate(() => window.say('Card slip'))).toBe('needs-click');
      await page.getByRole('button', { name: 'Connect USB' }).click();
      await expect(statusOf(page)).toContainText('Ready');
      expect((await papers(page)).join('')).toBe('');
    });

  test('need a click if release 1.0.0 remembered them', async ({ lab: page }) => {
    await page.evaluate(() => {
      for (const id of ['till', 'kitchen'])
        localStorage.setItem(`thermal-receipt:printer:${id}`, '{"version":1,"device":"usb:0483:5743:"}');
    });
    await start(page, 'usb', [{ plug: { vendorId: 0x0483, productId: 0x5743, serialNumber: null } }], both);
    expect(await printOnBoth(page)).toEqual(['needs-click', 'needs-click']);
  });
});
