import { readFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { beforeAll, describe, expect, test } from 'vitest';
import { launchChromium, startDemo } from './demo.ts';
import { button, session, shows } from './visitor.ts';

const [, TRY_IT] = /## The demo(.*?)\n## /s.exec(readFileSync(new URL('../../README.md', import.meta.url), 'utf8'));

let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
  return () => browser.close();
});

describe.each(['2015', 'current'])('in dialect %s', (dialect) => {
  let url: string;

  beforeAll(async () => {
    const demo = await startDemo(dialect);
    url = demo.url;
    return demo.stop;
  });

  /** A visitor whose `ask` gives the answer to a line. */
  async function visit() {
    const visitor = await session(browser, url);
    const answers = visitor.main.locator('article.ephemeral');
    await visitor.page.getByLabel('Command').waitFor();
    async function ask(line: string) {
      const answer = answers.nth(await answers.count());
      await visitor.type(line);
      await answer.waitFor();
      return answer;
    }
    return { ...visitor, ask, options: visitor.dialog.getByRole('option') };
  }

  test("the README's lines work in order, and what they retire can be recovered while HID is down", async () => {
    const { ask, type, sidebar, dialog, options, message, become } = await visit();
    const approved: string[] = [];
    for (const [line] of TRY_IT.matchAll(/^\/hid .*/gm)) {
      const answer = await ask(line);
      await shows(answer, /Plan:|Pools|Matches|Subscribed/);
      const [, title] = /Plan: (.*)/.exec(await answer.innerText()) ?? [];
      if (!title) continue;
      await button(answer, 'Confirm').click();
      const card = message(new RegExp(`(Awaiting approval|Succeeded): ${title}.*Requested by`, 's'));
      if ((await card.innerText()).includes('Awaiting approval')) {
        approved.push(line.split(' ')[2]);
        await become('Storage admin 2');
        await answer.waitFor({ state: 'detached' });
        await button(card, 'Approve').click();
        await button(dialog, 'Approve').click();
        await message(new RegExp(`(Succeeded|Waiting): ${title}`)).waitFor();
        await become('Storage admin 1');
        await answer.waitFor();
      }
    }
    expect(approved).toEqual(['attach', 'retire']);
    for (const [, line] of TRY_IT.matchAll(/`(\/hid .*?)`/g))
      await shows(await ask(line), /Plan:|Volumes of|Did you mean \/hid/);

    await button(sidebar, 'Take HID down').click();
    await type('/hid volume recover');
    await dialog.getByLabel('Volumes').click();
    await expect
      .poll(() => options.allInnerTexts(), { timeout: 20_000 })
      .toEqual([/^ora_tmp1\sRetired/, /^ora_tmp3\sRetired/].map((text) => expect.stringMatching(text)));
    await options.last().click();
    await button(dialog, 'Show plan').click();
    await shows(dialog, /only stops the delete of ora_tmp3/);
    await button(dialog, 'Cancel').click();
    await button(sidebar, 'Bring HID back').click();
  }, 120_000);

  test("the create form takes a named pool, and the card's thread takes a reply", async () => {
    const { dialog, thread, options, message, type } = await visit();
    await type('/hid volume create logs --size 20GiB');
    await dialog.getByLabel('Pool or tier').click();
    await options.filter({ hasText: 'silver-2' }).click();
    await button(dialog, 'Show plan').click();
    await shows(dialog, /Plan: Create logs.*Pool: silver-2/s);
    await button(dialog, 'Confirm').click();
    await message('Succeeded: Create logs').getByRole('button', { name: /repl/ }).click();

    const reply = async (text: string) => {
      await thread.getByLabel('Reply').fill(text);
      await button(thread, 'Send').click();
    };
    await reply('/hid pool list');
    await shows(thread.getByRole('alert'), /no slash commands in threads/);
    await reply('@hidbot show');
    await shows(thread, /storage-admin-1.*@hidbot show.*Only visible to you.*Succeeded: Create logs/s);
  });

  test('after an error, a file can give way to pasted rows, and those can be corrected', async () => {
    const { dialog, type } = await visit();
    const rows = 'Name,Size,Pool\nweb,20GiB,gold-9';
    await type('/hid volume import');
    await dialog
      .locator('[type=file]')
      .setInputFiles({ name: 'a.csv', mimeType: 'text/csv', buffer: Buffer.from(rows) });
    await shows(dialog, /Uploaded a\.csv/);
    await button(dialog, 'Show plan').click();
    await shows(dialog, /Nothing was imported from a\.csv/);
    await button(dialog, 'Remove').click();
    await dialog.getByLabel('Pasted rows').fill(rows);
    await button(dialog, 'Show plan').click();
    await shows(dialog, /Nothing was imported from pasted rows/);
    expect(await dialog.getByLabel('Pasted rows').inputValue()).toBe(rows);
    await dialog.getByLabel('Pasted rows').fill(rows.replace('gold-9', 'gold-1'));
    await button(dialog, 'Show plan').click();
    await shows(dialog, /Plan: Import 1 volume/);
    await button(dialog, 'Cancel').click();
  });
});
