import { expect, test } from 'vitest';
import { startWorld, textOf } from '../../../support/world.ts';

test('jobs are listed newest first, without their children, and filtered by status', async () => {
  const { ask, first } = await startWorld();

  expect((await ask(first, '/hid job list')).match(/\b5eed\d+/g)).toEqual([
    '5eed0007',
    '5eed0005',
    '5eed0003',
    '5eed0001',
  ]);
  expect(await ask(first, '/hid job list --status FAILED')).toMatch(
    /Delete volume 0 .* Failed +5 hours ago.*\n1 job\n/,
  );
  expect(await ask(first, '/hid job list --status partly succeeded')).toMatch(/^No jobs \(partly succeeded\)/);
});

test("a job is shown by the start of its id, with its new volumes or its child's cause", async () => {
  const { ask, first } = await startWorld();

  expect(await ask(first, '/hid job show 5EED0001')).toMatch(
    /^Succeeded: Create 1 volume.*New volumes: 176 \(00:00:B0\)/s,
  );
  expect(await ask(first, '/hid job show 5eed0007')).toMatch(/^Failed: Delete volume 0.*\n.*attached/);
  expect(await ask(first, '/hid job show 5eed')).toContain('starts the ids of 8 jobs');
  expect(await ask(first, '/hid job show f00')).toContain('HID has no job "f00"');
});

test('Refresh follows a running job to its end', async () => {
  const { type, click, request, pass, first } = await startWorld();
  await request(first, '/hid volume create logs --size 1G --count 3 --pool gold-1');
  const list = await type(first, '/hid job list --match "3 volumes"');
  expect(textOf(list)).toContain('Running');

  await pass();
  await click(first, list, 'Refresh');
  expect(textOf(list)).toContain('Succeeded');
});
