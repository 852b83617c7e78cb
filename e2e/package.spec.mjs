// The package as a user gets it: installed outside the checkout.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { VirtualPrinter } from 'thermal-receipt/testing';
import { build, createServer, preview } from 'vite';
import { examples } from '../tools/docs/examples.mjs';
import { rawPort, runBridge } from './support/bridge.mjs';
import { scan } from './support/checks.mjs';
import { expectHydratedTill } from './support/react.mjs';
import { ROOT } from './support/site.mjs';
import { expect, test } from './support/test.mjs';

test.describe.configure({ mode: 'default', timeout: 480_000 });

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe', shell: process.platform === 'win32' });

let scratch;
let tarball;

/** A copy of the working tree, so that building it cannot disturb the tests that read dist/. */
function copyProject(name, more = []) {
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of [...files, ...more].filter((file) => file && existsSync(join(ROOT, file))))
    cpSync(join(ROOT, file), join(scratch, name, file), { recursive: true });
  return join(scratch, name);
}

function makeApp(name, ...packages) {
  const root = join(scratch, name);
  mkdirSync(root);
  writeFileSync(join(root, 'package.json'), '{ "private": true, "type": "module" }');
  const page = readFileSync(join(ROOT, 'e2e/pages/public/plain.html'), 'utf8');
  writeFileSync(join(root, 'index.html'), page.replace('vendor/thermal-receipt.js', '/main.js'));
  writeFileSync(join(root, 'main.js'), "import 'thermal-receipt/elements';");
  run(root, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
  return { root, configFile: false, logLevel: 'error' };
}

async function expectPrinting(server, page, till) {
  await page.goto(server.resolvedUrls.local[0]);
  await page.getByRole('button', { name: 'Connect USB' }).click();
  await expect(page.getByRole('status')).toContainText('Ready');
  await page.locator('thermal-receipt').evaluate((receipt) => receipt.print());
  await expect(page.locator('canvas')).toBeVisible();
  expect(await scan(till.tearOff().image)).toEqual(['order-9']);
  await expectBridging(server, page);
  await page.goto('about:blank');
  await server.close();
}

/** Through the program as npm has installed it. */
async function expectBridging(server, page) {
  const device = await VirtualPrinter.create({ profile: 'epson-tm-t20' });
  const printer = await rawPort(device);
  const program = join(server.config.root, 'node_modules/.bin/thermal-receipt');
  const { origin } = new URL(page.url());
  const bridge = await runBridge({ kitchen: `tcp://127.0.0.1:${printer.port}` }, { origin, program });
  try {
    const outcome = await page.evaluate(async (port) => {
      const kitchen = document.createElement('thermal-printer');
      kitchen.setAttribute('device', `bridge:kitchen:${port}`);
      document.body.append(kitchen);
      return (await kitchen.print({ version: 1, content: [{ type: 'text', text: 'Soup' }] })).outcome;
    }, bridge.port);
    expect([outcome, device.paper.text]).toEqual(['confirmed', 'Soup']);
  } finally {
    await bridge.close();
    printer.close();
  }
}

const address = { host: '127.0.0.1', port: 0 };
const develop = async (app) => (await createServer({ ...app, server: address })).listen();

test.beforeAll(() => {
  scratch = mkdtempSync(join(tmpdir(), 'thermal-receipt-app-'));
  const copy = copyProject('packed', ['dist']);
  // Older npm runs "prepare" even with --ignore-scripts, and dist/ is built already.
  run(copy, 'npm', 'pkg', 'delete', 'scripts.prepare');
  tarball = join(copy, run(copy, 'npm', 'pack', '--silent').trim());
});

test.afterAll(() => rmSync(scratch, { recursive: true }));

test('publint and attw find nothing', () => {
  expect(run(ROOT, 'npx', 'publint', '--strict', tarball)).toContain('All good');
  expect(() => run(ROOT, 'npx', 'attw', '--profile', 'esm-only', tarball)).not.toThrow();
});

test('the tarball prints in vite dev and in a build, and encodes in Node', async ({ till, page }) => {
  const app = makeApp('from-tarball', tarball);
  await expectPrinting(await develop(app), page, till);
  await build(app);
  await expectPrinting(await preview({ ...app, preview: address }), page, till);
  const script = `
    import { encode } from 'thermal-receipt';
    import { render } from 'thermal-receipt/virtual';
    const content = [{ type: 'text', text: '€1' }, { type: 'barcode', symbology: 'aztec', value: 'a' }];
    console.log((await render(await encode({ version: 1, content }, { profile: 'pos-58' }))).text);`;
  writeFileSync(join(app.root, 'node.js'), script);
  expect(run(app.root, 'node', 'node.js').trim()).toBe('€1');
});

test(
  'a PDF prints in vite dev and in a build, and the error says what to install',
  { tag: '@slow' },
  async ({ context }) => {
    const app = makeApp('with-pdf', tarball);
    const { file } = JSON.parse(readFileSync(join(ROOT, 'e2e/pdf-copy-v1.fixture.json'), 'utf8')).pdf.copy;
    const script = `
    import { encode } from 'thermal-receipt';
    import { fromPdf } from 'thermal-receipt/pdf';
    globalThis.result = encode(fromPdf(Uint8Array.from(atob('${file}'), (c) => c.charCodeAt(0))), { profile: 'pos-58' })
      .then(({ bytes }) => bytes.length > 1000 && 'printed', ({ code, message }) => code + ' ' + message);
    result.then(console.log);`;
    writeFileSync(join(app.root, 'main.js'), script);
    async function resultOf(server) {
      const page = await context.newPage();
      await page.goto(server.resolvedUrls.local[0]);
      const result = await page.evaluate(() => window.result);
      await page.close();
      await server.close();
      return result;
    }
    const built = async () => (await build(app), preview({ ...app, preview: address }));
    const results = async () => [
      await resultOf(await develop(app)),
      await resultOf(await built()),
      run(app.root, 'node', 'main.js').trim(),
    ];
    expect(await results()).toEqual(Array(3).fill(expect.stringMatching(/^load-failed .*npm install pdfjs-dist/s)));
    run(app.root, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', 'pdfjs-dist@5.6');
    expect(await results()).toEqual(['printed', 'printed', 'printed']);
  },
);

// npm installs all development packages and builds, which takes minutes.
test('a git URL prints in vite dev', { tag: '@slow' }, async ({ till, page }) => {
  const repository = copyProject('repository');
  run(repository, 'git', 'init', '-q');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-qm', 'Copy');
  await expectPrinting(await develop(makeApp('from-git', `git+${pathToFileURL(repository)}`)), page, till);
});

test.describe('beside React 18, its types and Vue 2', () => {
  let app;
  const write = (name, text) => writeFileSync(join(app.root, name), text);
  const copy = (from, name) => cpSync(join(ROOT, from), join(app.root, name));

  /** Runs one of this project's tools in the app, and returns what it printed. */
  function tool(path, args, flags = []) {
    // Vite's builds have set NODE_ENV for this whole process.
    const options = { cwd: app.root, encoding: 'utf8', env: { ...process.env, NODE_ENV: 'test' } };
    const command = [...flags, join(ROOT, 'node_modules', path), ...args];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, options);
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  }

  test.beforeAll(() => {
    app = makeApp('older', 'react@18', 'react-dom@18', '@types/react@18', 'vue@2');
    run(app.root, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', tarball);
    copy('e2e/pages/react-till.js', 'react-till.js');
  });

  test('the components keep their objects and listeners after hydration', async ({ till, page }) => {
    copy('e2e/pages/react-hydrate.js', 'main.js');
    write('index.html', '<script type="module" src="/main.js"></script><main></main>');
    await build(app);
    const server = await preview({ ...app, preview: address });
    await page.goto(server.resolvedUrls.local[0]);
    await expectHydratedTill(page, till, app.root, '18');
    await server.close();
  });

  test('the components and the plain tags compile', () => {
    write('till.tsx', examples('tsx').find(({ code }) => code.includes('<ThermalPrinter')).code);
    copy('e2e/fixtures/released-types.tsx', 'released.tsx');
    const options = '--strict --noEmit --jsx react-jsx --target es2022 --module preserve';
    expect(tool('typescript/bin/tsc', [...options.split(' '), 'till.tsx', 'released.tsx'])).toBe('');
  });

  test.describe('component tests under jsdom', () => {
    const jest = (config, flags) => {
      const testEnvironment = join(ROOT, 'node_modules/jest-environment-jsdom');
      write('jest.config.json', JSON.stringify({ testEnvironment, cacheDirectory: join(scratch, 'jest'), ...config }));
      return tool('jest/bin/jest.js', ['--json', '--runInBand'], flags);
    };
    const runners = {
      Vitest: () => tool('vitest/vitest.mjs', 'run --environment jsdom --globals --reporter json'.split(' ')),
      'Jest with ESM': () => jest({ transform: {} }, ['--experimental-vm-modules']),
      'Jest with a transform': () =>
        jest({ transform: { '[.]m?js$': join(ROOT, 'e2e/fixtures/to-commonjs.cjs') }, transformIgnorePatterns: [] }),
    };

    for (const [name, runTests] of Object.entries(runners))
      test(name, () => {
        write('recipe.test.js', examples('js').find(({ code }) => code.includes('the till prints the order')).code);
        copy('e2e/fixtures/jsdom-checks.js', 'till.test.js');
        expect(JSON.parse(runTests())).toMatchObject({ numFailedTests: 0, numPassedTests: 8 });
      });
  });
});
