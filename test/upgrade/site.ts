import { readFile } from 'node:fs/promises';
import type { HidSimulatorOptions } from '../../src/sandbox/hid/simulator.ts';
import type { Message } from '../../src/sandbox/slack/stand-in.ts';
import { startWorld, type World } from '../support/world.ts';

const MINUTE = 60_000;

/** A release of hidbot whose stored data must still open. */
export interface Release {
  /** Of its fixtures. */
  folder: string;
  lastMigration: string;
}

/** Commit dd59f6b. */
export const FIRST_RELEASE: Release = { folder: 'first-release', lastMigration: '001-first-release' };

/** Commit 2b63236. */
export const SECOND_RELEASE: Release = { folder: 'second-release', lastMigration: '004-retention' };

/** The surroundings in which a database was written, and in which it is opened again. */
export interface Site {
  release: Release;
  /** Of its files in the release's folder. */
  name: string;
  hid: HidSimulatorOptions;
  /** Adds to what the simulator starts with. */
  prepare?(hid: World['hid']): void;
}

export type Control = 'failPart' | 'fillPool' | 'failNextJob';

/** What happened outside the database, which new simulators must be told of. */
export type Happening = { at: number } & (
  | { control: Control; args: unknown[] }
  | { call: { method: string; path: string; body: unknown }; jobId: string }
  | { name: string; message: Pick<Message, 'ts' | 'channel' | 'text' | 'visibleTo'> & Partial<Message> }
  | { stopped: true }
);

/** Its jobs are slow, so that one can outlast the bot. */
export const IN_USE: Site = { release: FIRST_RELEASE, name: 'in-use', hid: { dialect: '2015', stepMs: MINUTE } };

export const fixture = ({ folder }: Release, file: string) => new URL(`${folder}/${file}`, import.meta.url);

export const fixtureText = (release: Release, file: string) => readFile(fixture(release, file), 'utf8');

/** Slack's ids follow the order in which people and channels are added, and the fixtures hold those ids. */
export async function startSite({ hid, prepare }: Site, database?: string) {
  const settings = {
    HIDBOT_ALERT_INTERVAL: '5m',
    HIDBOT_RATE_LIMIT: '1000',
    ...(database && { DATABASE_URL: database }),
  };
  const world = await startWorld({ hid, settings, linked: false });
  const { slack } = world;
  const engineer = slack.addPerson({ name: 'engineer' });
  const operator = slack.addPerson({ name: 'operator' });
  const oncall = slack.addUserGroup({ handle: 'oncall', members: [operator] });
  const reports = slack.addChannel({ name: 'reports' });
  prepare?.(world.hid);
  return { ...world, engineer, operator, oncall, reports };
}

export type SiteWorld = Awaited<ReturnType<typeof startSite>>;
