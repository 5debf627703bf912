import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { NEW_JS, OLD, OLD_JS, typedProject } from '../support/project.js';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

// CI must have a browser. Elsewhere these tests run where there is one.
describe.skipIf(!executablePath && !process.env.CI)('the HTML report in Chromium', () => {
  const NAME = 'z<img src=x onerror=alert(1)>.ts';
  const MARKUP = '</script><!--<img src=x onerror=alert(2)>';
  let browser: Browser;
  let page: Page;
  const surprises: string[] = [];

  beforeAll(async () => {
    const folder = typedProject({
      'many.ts': Array.from({ length: 5000 }, (_, index) => OLD.replace(' f ', ` f${index} `)).join(''),
      'plain.js': OLD_JS,
      [NAME]: `export const f = (s?: string) => s || '${MARKUP}';\n`,
      '<b>broken.ts': 'const = ;',
    });
    folder.write('report.html', folder.run('--format', 'html').bytes);
    browser = await chromium.launch({
      executablePath,
      args: ['--disable-background-networking', '--disable-component-update'],
    });
    page = await browser.newPage();
    page.on('pageerror', (error) => surprises.push(error.message));
    page.on('request', (request) => request.url().endsWith('report.html') || surprises.push(request.url()));
    await page.goto(pathToFileURL(folder.path('report.html')).href);
  });
  afterAll(() => browser?.close());

  const places = () => page.locator('.site h2').allTextContents();

  test('shows totals and bars, and the sites that rest on a risk first', async () => {
    expect(await page.locator('.totals').textContent()).toBe(
      '5001 rewritten5000 typed1 untyped1 kept2 of 3 files changed',
    );
    expect(await page.getByRole('rowheader').allTextContents()).toEqual([
      'and-chain',
      'or-default',
      'typed: the same if your types are true',
      "0, '' or false would differ",
      "untyped: the same unless 0, '', false or null arrives unseen",
    ]);
    expect((await places()).slice(0, 3)).toEqual(['plain.js:1:25', `${NAME}:1:34`, 'many.ts:1:42']);
    const [before, after] = await Promise.all(
      ['.before', '.after'].map((side) => page.locator(side).first().boundingBox()),
    );
    expect(after?.y).toBe(before?.y);
  });

  test('source text and file names stay text, and nothing is fetched', async () => {
    expect(await page.locator('.before .code').nth(1).textContent()).toBe(`s || '${MARKUP}'`);
    expect(await page.locator('.remark').textContent()).toContain('<b>broken.ts');
    expect([await page.locator('img').count(), surprises]).toEqual([0, []]);
  });

  test('shows a site among its lines, with the changed words marked and code as code', async () => {
    const site = page.locator('.site').first();
    expect(await site.locator('.after pre').textContent()).toBe(NEW_JS.trim());
    expect(await site.locator('.after mark').allTextContents()).toEqual(['?']);
    expect(await site.locator('p code').allTextContents()).toEqual(['a']);
  });

  test('draws a page of sites at a time', async () => {
    expect(await places()).toHaveLength(100);
    await page.getByRole('button', { name: 'Show more' }).press('Enter');
    expect(await places()).toHaveLength(200);
  });

  test('filters by keyboard', async () => {
    await page.reload();
    for (const key of ['Tab', 'ArrowDown']) await page.keyboard.press(key);
    expect(await places()).toEqual([`${NAME}:1:34`]);
    for (const key of ['ArrowUp', 'Tab', 'ArrowDown']) await page.keyboard.press(key);
    expect(await page.getByRole('status').textContent()).toBe('5001 of 5002 sites');
    for (const key of ['Tab', 'End']) await page.keyboard.press(key);
    expect(await places()).toEqual(['plain.js:1:25']);
    await page.keyboard.press('Tab');
    await page.keyboard.type('many');
    expect(await places()).toEqual([]);
  });

  test('follows light and dark', async () => {
    const background = async (colorScheme: 'light' | 'dark') => {
      await page.emulateMedia({ colorScheme });
      return page.evaluate('getComputedStyle(document.body).backgroundColor');
    };
    expect([await background('light'), await background('dark')]).toEqual([
      'rgb(255, 255, 255)',
      'rgb(20, 23, 28)',
    ]);
  });
});
