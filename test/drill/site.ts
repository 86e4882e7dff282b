import { mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { botSettingsFor } from '../../src/sandbox/demo/bot-settings.ts';
import { addSamplePeopleAndChannel } from '../../src/sandbox/demo/people.ts';
import { startHidSimulator } from '../../src/sandbox/hid/simulator.ts';
import { startSlackStandIn } from '../../src/sandbox/slack/stand-in.ts';
import { startPostgres } from '../support/postgres.ts';
import { botProcess } from '../support/process.ts';

// Any more of either, and the bot's look-ups of people and channels would pass Slack's limits for those.
const PEOPLE = 8;
const MOST_CHANNELS = 8;

/** The probe's first truthy result, or undefined when the time is up. */
export async function within<T>(ms: number, probe: () => T | Promise<T>): Promise<T | undefined> {
  const deadline = performance.now() + ms;
  do {
    const result = await probe();
    if (result) return result;
    await sleep(100);
  } while (performance.now() < deadline);
  return undefined;
}

export type Site = Awaited<ReturnType<typeof buildSite>>;

/** PostgreSQL, the two simulators, and two replicas that have yet to start. All are on loopback. */
export async function buildSite(changes: number) {
  const folder = await mkdtemp(join(tmpdir(), 'hidbot-drill-'));
  const postgres = await startPostgres({ durable: true });
  const hid = await startHidSimulator({ stepMs: 20 });
  const slack = await startSlackStandIn();
  const sandbox = { hid, slack, ...addSamplePeopleAndChannel(slack) };
  const clockErrorFile = join(folder, 'clock-error');
  await writeFile(clockErrorFile, '0');
  const settings = {
    ...botSettingsFor(sandbox),
    DATABASE_URL: postgres.url,
    HIDBOT_ALERT_INTERVAL: '5s',
    NODE_OPTIONS: `--import ${new URL('stepped-clock.js', import.meta.url)}`,
    DRILL_CLOCK_ERROR_FILE: clockErrorFile,
  };
  const replicas = [botProcess(settings, folder), botProcess(settings, folder)];
  const pool = new pg.Pool({ connectionString: postgres.url, max: 2 }).on('error', () => {});
  const rows = async (query: string, ...values: unknown[]) => (await pool.query(query, values)).rows;

  return {
    ...sandbox,
    postgres,
    replicas,
    people: Array.from({ length: PEOPLE }, (_, index) => slack.addPerson({ name: `operator-${index + 1}` })),
    channels: Array.from({ length: Math.min(MOST_CHANNELS, Math.ceil(changes / 10)) }, (_, index) =>
      slack.addChannel({ name: `storage-${index + 1}`, private: index === 0 }),
    ),
    /** Subscribed to alerts. It is private, like the first of `channels`, as only that keeps a removed bot out. */
    onCall: slack.addChannel({ name: 'on-call', private: true }),
    /** For the faults' own changes, which would wait behind hundreds of posts elsewhere. */
    quiet: slack.addChannel({ name: 'quiet' }),
    /** Sets how far both replicas' wall clocks are from the true time. Both must be running. */
    async setClockError(ms: number) {
      await writeFile(`${clockErrorFile}.new`, String(ms));
      await rename(`${clockErrorFile}.new`, clockErrorFile);
      for (const replica of replicas) process.kill(replica.pid(), 'SIGUSR2');
    },
    rows,
    /** One row, or nothing while the database is down. */
    peek: (query: string, ...values: unknown[]) =>
      rows(query, ...values).then(
        ([row]) => row,
        () => undefined,
      ),
    async close() {
      await Promise.all([...replicas.map((replica) => replica.kill()), pool.end()]);
      await Promise.all([hid.close(), slack.close(), postgres.close(), rm(folder, { recursive: true, force: true })]);
    },
  };
}
