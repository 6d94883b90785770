// Builds examples/browser, and uses it in headless Chromium. `make test-browser` runs this, and it
// leaves a screenshot in target/tmp/browser.png.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { after, before, test } from 'node:test';
import { fileURLToPath } from 'node:url';

const checkout = fileURLToPath(new URL('..', import.meta.url));
const { chromium } = createRequire(join(checkout, '.tools/browser/'))('playwright-core');
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.wasm': 'application/wasm' };

const site = mkdtempSync(join(tmpdir(), 'sprite-page-'));
const server = createServer((request, response) => {
  try {
    const body = readFileSync(join(site, new URL(request.url, 'http://localhost').pathname));
    response.writeHead(200, { 'content-type': TYPES[extname(request.url)] }).end(body);
  } catch {
    response.writeHead(404).end();
  }
});
let browser;

before(async () => {
  cpSync(join(checkout, 'examples/browser'), site, { recursive: true });
  execFileSync('make', ['-s', '-C', site]);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const onPath = () => execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM || onPath() });
});

after(async () => {
  await browser?.close();
  server.close();
  rmSync(site, { recursive: true });
});

async function open() {
  const page = await browser.newPage({ viewport: { width: 640, height: 860 } });
  page.setDefaultTimeout(300_000); // a guard against a hang, on a machine that may be busy
  await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
  return page;
}

async function start(page, size, title = 'Latest:') {
  await page.getByLabel('Size').fill(String(size));
  await page.getByLabel('Title').fill(title);
  await page.getByRole('button', { name: 'Start' }).click();
}

const awaitStatus = (page, pattern) => page.locator('#status', { hasText: pattern }).waitFor();
const solutions = async (page) => Number((await page.locator('#status').textContent()).match(/\d+/));
const awaitMore = (page, count) =>
  page.waitForFunction(
    (least) => document.querySelector('#status').textContent.match(/^Searching: (\d+)/)?.[1] > least,
    count,
  );
const pixels = (page) => page.evaluate(() => document.querySelector('canvas').toDataURL());

test('a search finds every value, and can be started again', async () => {
  const page = await open();
  for (const [size, count] of [[8, 92], [3, 0], [10, 724]]) {
    await start(page, size);
    await awaitStatus(page, `Finished: ${count} solutions`);
  }
});

test('values stream into the picture until the search is stopped', async () => {
  const page = await open();
  await start(page, 16);
  await awaitMore(page, 0);
  const early = await pixels(page);
  await awaitMore(page, (await solutions(page)) + 300);
  await page.screenshot({ path: join(checkout, 'target/tmp/browser.png') });
  await page.getByRole('button', { name: 'Stop' }).click();
  await awaitStatus(page, /Stopped: \d{3,} /);
  const stopped = await pixels(page);
  assert.notEqual(stopped, early);
  await page.waitForTimeout(200);
  assert.equal(await pixels(page), stopped);
});

test('the page answers while the search finds nothing', async () => {
  const page = await open();
  await start(page, 40);
  await awaitStatus(page, 'Searching: 0 solutions');
  await page.getByLabel('Title').fill('typed meanwhile');
  await page.getByRole('button', { name: 'Stop' }).click();
  await awaitStatus(page, 'Stopped');
});

test('text from the program stays text', async () => {
  const page = await open();
  const title = '<img src=x onerror="document.title=1"> &amp; ♛😀';
  await start(page, 1, title);
  await awaitStatus(page, 'Finished: 1 solution');
  assert.equal(await page.locator('#caption').textContent(), `${title} [1]`);
  assert.equal(await page.locator('img').count(), 0);
});
