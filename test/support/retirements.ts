import { expect } from 'vitest';
import { attachmentsOf } from './attachments.ts';
import { startWorld, type World } from './world.ts';

/** A world in which these volumes have been retired, and wait for their delete. */
export async function retired(words: string, options?: Parameters<typeof startWorld>[0]) {
  const world = await startWorld(options);
  const before = attachmentsOf(world.hid, 'db-1');
  const retirement = await world.request(world.first, `/hid volume retire ${words}`);
  await world.click(world.second, retirement, 'Approve');
  await world.pass();
  expect(retirement.text).toMatch(/^Waiting: Retire/);
  const deletes = () => world.hid.writes().filter(({ method }) => method === 'DELETE');
  const reminders = () => world.threadOf(retirement).filter((text) => text.includes('Reminder'));
  return { ...world, retirement, before, deletes, reminders };
}

/** At HID's console, deletes a volume and makes another that gets its id, and is like it unless told otherwise. */
export function reuseId({ estate, volume }: World['hid'], label: string, other: object) {
  const old = volume(label);
  estate.attachments = estate.attachments.filter((each) => each.systemId !== old.systemId || each.volumeId !== old.id);
  estate.volumes[estate.volumes.indexOf(old)] = { ...old, used: Math.floor(old.size / 7), ...other };
}

/** Gives the function that brings HID back. */
export const takeHidDown = (hid: World['hid']) => hid.inject({ times: Infinity, fault: { status: 503 } });
