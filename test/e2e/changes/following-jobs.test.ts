import { expect, test } from 'vitest';
import { HOUR } from '../../../src/runtime/clock.ts';
import { buttonsOf, startWorld, textOf } from '../../support/world.ts';

const CREATE = '/hid volume create logs --size 10G --count 3 --pool gold-1';

test("a failure gives the child job's cause, once, and pings the requester", async () => {
  const { request, pass, slack, first, hid } = await startWorld();
  hid.failNextJob({ cause: 'The array is locked by another user.' });
  const card = await request(first, CREATE);
  await pass();

  expect(textOf(card)).toMatch(/Failed: Create logs1 to logs3\n.*The array is locked by another user/);
  const last = slack.thread(card).at(-1);
  expect(textOf(last).match(/The array is locked/g)).toHaveLength(1);
  expect(last?.pings).toEqual([first.id]);
});

test('when one volume of three fails, the thread gives the cause and the two that were made', async () => {
  const { request, pass, threadOf, first, hid } = await startWorld();
  hid.failNextJob({ cause: 'No LDEV id is free.', child: 1 });
  const card = await request(first, CREATE);
  await pass();

  expect(card.text).toBe('Partly succeeded: Create logs1 to logs3');
  expect(threadOf(card).at(-1)).toMatch(/No LDEV id is free.*logs1 +176.*logs3 +177/s);
});

test("a write that HID refuses fails with HID's reason, and is not repeated", async () => {
  const { request, pass, first, hid } = await startWorld();
  const body = JSON.stringify({ message: 'Pool {pool} is blocked.', messageParameters: { pool: 0 } });
  hid.inject({ method: 'POST', path: '/volume-manager/', fault: { status: 400, body } });
  const card = await request(first, CREATE);
  await pass();
  expect(textOf(card)).toMatch(/Failed: Create.*HID refused: Pool 0 is blocked/s);
  expect(hid.writes()).toHaveLength(1);
});

test('a token that has expired by the time of a write is renewed, and the write runs once', async () => {
  const { request, pass, first, hid } = await startWorld();
  hid.inject({ method: 'POST', path: '/volume-manager/', fault: { status: 401 } });
  const card = await request(first, CREATE);
  await pass();
  expect(card.text).toMatch(/^Succeeded/);
  expect(hid.writes().map(({ status }) => status)).toEqual([401, 202]);
});

test('a long job is followed for as long as it runs, through an outage and a restart', async () => {
  const { request, pass, restart, clock, threadOf, first, hid } = await startWorld({ hid: { stepMs: 10 * HOUR } });
  const card = await request(first, CREATE);

  const recover = hid.inject({ times: Infinity, fault: { status: 503 } });
  clock.jump(11 * HOUR);
  await pass();
  expect(textOf(card)).toMatch(/Running: Create.*No news of the job, which is still being followed/s);

  recover();
  await restart();
  await pass();
  expect(textOf(card)).toMatch(/Running: Create logs1 to logs3\n1 of 3 steps done/);

  clock.jump(20 * HOUR);
  await pass();
  expect(threadOf(card).at(-1)).toMatch(/Done in 1 day.*logs3/s);
});

test('a job that HID has forgotten is reported as that, with what the target looks like now', async () => {
  const { request, pass, first, hid } = await startWorld({ hid: { stepMs: 3000 } });
  const card = await request(first, '/hid volume expand ora_old --size +100G');
  hid.forgetJobs();
  await pass();
  expect(textOf(card)).toMatch(/Outcome unknown: Expand.*HID has forgotten job .*check \/hid volume show 410395:16/s);
  expect(buttonsOf(card)).toEqual(['Check again']);
});

test('a status that the bot does not know is not success', async () => {
  const { request, pass, first, hid } = await startWorld();
  const rewrite = (body) => JSON.parse(JSON.stringify(body).replaceAll('"SUCCESS"', '"ABANDONED"'));
  hid.inject({ path: '/v1/jobs', times: Infinity, fault: { rewrite } });
  const card = await request(first, CREATE);
  await pass();
  expect(textOf(card)).toMatch(/Outcome unknown.*the status "ABANDONED"/s);
});

test('the outcome and the new ids reach Slack even when the volumes cannot be read afterwards', async () => {
  const { request, pass, threadOf, first, hid } = await startWorld();
  const card = await request(first, CREATE);
  hid.inject({ path: /volumes\/\d+$/, times: Infinity, fault: { status: 500 } });
  await pass();
  expect(threadOf(card).at(-1)).toMatch(
    /Done in.*176 \(00:00:B0\), 177 \(00:00:B1\) and 178.*details could not be read/s,
  );
});

test('every one of a hundred new volumes is reported, over several replies', async () => {
  const { request, pass, threadOf, first } = await startWorld({ hid: { stepMs: 10 } });
  const card = await request(
    first,
    '/hid volume create a_rather_long_volume_name_no_ --size 1G --count 100 --pool gold-1 --attach db-1,db-2',
  );
  await pass(30);
  expect(
    threadOf(card)
      .join('\n')
      .match(/^a_rather_long_volume_name_no_\d+ .* db-[12] /gm),
  ).toHaveLength(200);
});

test('many running jobs cost HID one call a second between them', async () => {
  const { request, pass, first, hid } = await startWorld({ hid: { stepMs: HOUR } });
  for (let n = 0; n < 6; n++) await request(first, `/hid volume create v${n} --size 1G --pool gold-1`);
  const before = hid.requests.length;
  await pass(10);
  expect(hid.requests.slice(before).filter(({ path }) => path.includes('/jobs'))).toHaveLength(10);
});
