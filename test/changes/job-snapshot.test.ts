import { expect, test } from 'vitest';
import { readJobSnapshot } from '../../src/changes/follow/job-snapshot.ts';
import { connect } from '../hid/connect.ts';

test('of 200 jobs that HID does not list, a look asks for three, and gives up on no others', async () => {
  const { client, calls, clock } = await connect({ release: '2015' });
  const ids = Array.from({ length: 200 }, (_, place) => `job-${place}`);

  const board = await readJobSnapshot(client, ids, { until: 0, since: clock.now(), searching: false });

  expect(calls()).toHaveLength(4);
  expect(ids.filter((id) => board.lookUp(id).seen === 'forgotten')).toHaveLength(3);
});
