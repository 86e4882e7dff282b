import type { Browser, BrowserContextOptions, Locator } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';

export const button = (within: Locator, name: string): Locator => within.getByRole('button', { name, exact: true });

export const shows = (place: Locator, wanted: RegExp): Promise<void> =>
  expect.poll(() => place.innerText(), { timeout: 20_000 }).toMatch(wanted);

/** Opens the page. The test fails if a script throws, or if anything is asked of another origin. */
export async function session(browser: Browser, url: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage(options);
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.url().startsWith(url) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);

  return {
    page,
    sidebar: page.locator('.sidebar'),
    main: page.getByRole('main'),
    dialog: page.getByRole('dialog').last(),
    thread: page.getByRole('complementary', { name: 'Thread' }),
    message: (hasText: RegExp | string) => page.getByRole('main').getByRole('article').filter({ hasText }).last(),
    become: (label: string) => page.getByLabel('You are').selectOption({ label }),
    async type(line: string): Promise<void> {
      await page.getByLabel('Command').fill(line);
      await page.keyboard.press('Enter');
    },
  };
}
