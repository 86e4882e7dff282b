import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import type { Browser } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { launchChromium, startDemo } from './demo.ts';
import { button, session, shows } from './visitor.ts';

let browser: Browser;
let url: string;

beforeAll(async () => {
  browser = await launchChromium();
  return () => browser.close();
});

beforeAll(async () => {
  const demo = await startDemo('2015');
  url = demo.url;
  return demo.stop;
});

test('the create form leads to a plan, a card and a thread', async () => {
  const { page, sidebar, dialog, thread, message, type } = await session(browser, url);
  await shows(sidebar, /A simulation/);
  await type('/hid');
  await button(message('What would you like to do?'), 'Create volumes').click();
  await dialog.getByLabel('Name').fill('app_data');
  await dialog.getByLabel('Size').fill('200');
  await dialog.getByLabel('Pool or tier').click();
  await page.getByRole('option', { name: 'Any Gold pool' }).click();
  for (const server of ['db-1', 'db-2']) {
    await dialog.getByLabel('Attach to').fill('db');
    await page.getByRole('option', { name: server }).click();
    await button(dialog, `Remove ${server}`).waitFor();
  }
  await button(dialog, 'Show plan').click();
  await shows(dialog.getByRole('alert'), /unit/);

  await dialog.getByLabel('Size').fill('200GiB');
  await button(dialog, 'Show plan').click();
  await shows(dialog, /Plan: Create and attach app_data.*200 GiB.*gold-1.*db-1.*db-2/s);
  await button(dialog, 'Confirm').click();
  await message('Succeeded: Create and attach app_data').getByRole('button', { name: /repl/ }).click();
  await shows(thread, /Done in.*app_data.*db-2/s);
});

test('a guarded change waits for a second persona', async () => {
  const { main, dialog, message, type, become } = await session(browser, url);
  await type('/hid volume detach ora_data2 --from db-2 --reason "<b>retired</b>"');
  await button(message('Plan: Detach ora_data2'), 'Confirm').click();
  const request = message('Awaiting approval: Detach ora_data2');
  await shows(request, /Reason: <b>retired<\/b>/);
  await button(request, 'Approve').click();
  await button(dialog, 'Approve').click();
  await shows(main, /cannot approve your own request/);

  await become('Storage admin 2');
  await message('cannot approve your own request').waitFor({ state: 'detached' });
  await button(request, 'Approve').click();
  await button(dialog, 'Approve').click();
  await shows(message('Succeeded: Detach ora_data2'), /storage-admin-2/);
});

test('a failed disk raises an alert that can be read on a phone, and resolves when it is replaced', async () => {
  const { page, sidebar, message } = await session(browser, url, { viewport: { width: 360, height: 700 } });
  await page.getByText('Break something').click();
  await button(sidebar, 'Fail a disk').click();
  await button(message('Critical: disk'), 'Acknowledge').click();
  await shows(message(/disk HDD.*Reference code/s), /Acknowledged.*storage-admin-1/s);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  await button(sidebar, 'Replace the disk').click();
  await shows(message('Resolved: disk'), /HDD00-01/);
});

test('Home shows a pool that has filled, and nothing to someone unlinked', async () => {
  const { sidebar, main, dialog, message, become } = await session(browser, url);
  await button(sidebar, 'Fill a pool').click();
  await message('Critical: pool silver-1').waitFor();
  await button(sidebar, 'Home').click();
  await shows(main, /Alerts.*pool silver-1.*Fullest pools/s);
  await button(main.locator('.section', { hasText: 'bronze-1' }), 'Forecast').click();
  await shows(dialog, /Forecast for bronze-1/);
  await button(dialog, 'Close').click();
  await dialog.waitFor({ state: 'detached' });

  await become('Someone unlinked');
  await shows(main, /not linked/);
  expect(await main.innerText()).not.toContain('silver-1');
  await button(sidebar, 'Free the space').click();
  await button(sidebar, '#storage-ops').click();
  await shows(main, /Resolved: pool silver-1/);
});

test('an uploaded CSV becomes one plan, and the thread reports each row', async () => {
  const { dialog, thread, message, type } = await session(browser, url);
  await type('/hid volume import');
  const buffer = Buffer.from('\uFEFFName;Size;Pool\r\ncrm_data;2,5GiB;gold-1\r\ncrm_log;10GiB;gold-1\r\n', 'utf16le');
  await dialog.locator('[type=file]').setInputFiles({ name: 'request.csv', mimeType: 'text/csv', buffer });
  await shows(dialog, /Uploaded request\.csv/);
  await button(dialog, 'Show plan').click();
  await shows(dialog, /Plan: Import 2 volumes.*crm_data.*2\.5 GiB.*crm_log/s);
  await button(dialog, 'Confirm').click();
  await message('Succeeded: Import 2 volumes').getByRole('button', { name: /repl/ }).click();
  await shows(thread, /Done in.*crm_data.*created.*crm_log.*created/s);
});

test('a list sent as a file can be downloaded', async () => {
  const { page, sidebar, type } = await session(browser, url);
  await type('/hid pool list --csv');
  await button(sidebar, 'Messages').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: '.csv' }).click(),
  ]);
  expect(await text(await download.createReadStream())).toMatch(/Name,.*gold-1/s);
});

test('a command can be chosen, and its form closed, with the keyboard alone', async () => {
  const { page, dialog } = await session(browser, url);
  await page.getByLabel('Command').pressSequentially('/hid vol cre');
  await page.getByRole('option', { name: '/hid volume create' }).waitFor();
  for (const key of ['ArrowDown', 'Enter', 'Enter']) await page.keyboard.press(key);
  await shows(dialog, /Size/);
  await page.keyboard.press('Tab');
  await page.keyboard.type('typed');
  expect(await dialog.getByLabel('Name').inputValue()).toBe('typed');
  await page.keyboard.press('Escape');
  await dialog.waitFor({ state: 'detached' });
  expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Command');
});

test('with HID down the bot says so, and answers again once it is back', async () => {
  const { sidebar, main, type } = await session(browser, url);
  await button(sidebar, 'Take HID down').click();
  await type('/hid fabric list');
  await shows(main.getByRole('article').last(), /HID.*unavailable/s);
  await button(sidebar, 'Bring HID back').click();
  await type('/hid fabric list');
  await shows(main.getByRole('article').last(), /\d fabrics/);
});

test.each([
  ['another Host', 'GET', '', { host: 'elsewhere.example' }, 403],
  ['another origin', 'POST', 'action', { origin: 'http://elsewhere.example', 'content-type': 'application/json' }, 403],
  ["another site's script tag", 'GET', 'screen', { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'script' }, 403],
  ['a plain form', 'POST', 'action', { 'content-type': 'text/plain' }, 415],
  ['a malformed action', 'POST', 'action', { 'content-type': 'application/json' }, 400],
  ['a file outside the page', 'GET', '..%2Fserver.ts', {}, 404],
])('%s is refused', async (_, method, path, headers, status) => {
  const answered = new Promise((resolve, reject) => {
    request(url + path, { method, headers }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end();
  });
  expect(await answered).toBe(status);
});
