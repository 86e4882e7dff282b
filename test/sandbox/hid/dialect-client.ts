import { expect } from 'vitest';
import type { DialectName } from '../../../src/sandbox/hid/dialects/index.ts';
import { batchOf, connect } from './client.ts';

export const HID: DialectName[] = ['guide', '2015'];
export const OF_2016: DialectName[] = ['march-2016', 'later'];
export const FROM_3_0: DialectName[] = ['3.0', 'current'];
export const FROM_2_2: DialectName[] = ['2.2', ...FROM_3_0];
export const SUCCESSORS = [...OF_2016, ...FROM_2_2];
export const DIALECT_NAMES = [...HID, ...SUCCESSORS];

export const SERVERS = '/v1/compute/servers';

/** In the successors' form. */
export const tieredBatch = (fields: object = {}) => batchOf({ poolType: 'Gold', poolId: 0, ...fields });

export const searchOf = (path: string, q: string) => `${path}?${new URLSearchParams({ q })}`;

/** A client that reads lists and jobs whatever their dialect. */
export async function connectIn(dialect: DialectName) {
  const client = await connect(dialect);
  const { hid, advance, get, send, volumeId } = client;
  const finishJobs = () => advance(30_000);

  /** The first page of a list. */
  async function rows(path: string) {
    const body = await get(path);
    return body.resources ?? Object.values(body)[0];
  }

  async function one(path: string) {
    const body = await get(path);
    return Object.keys(body).length === 1 ? Object.values<unknown[]>(body)[0]?.[0] : body;
  }

  /** Starts a job, lets it finish, and returns why its children failed. */
  async function causes(method: string, path: string, body?: unknown) {
    const reply = await send(method, path, body);
    expect(reply).toMatchObject({ status: 202 });
    finishJobs();
    const children = hid.estate.jobs.filter(({ parentId }) => parentId === (reply.body.jobId ?? reply.body.id));
    return children.flatMap(({ reports }) => reports[0]?.parameters.exceptionMessage ?? []);
  }

  const volumePath = (label: string) => `/v1/storage-systems/${hid.volume(label)?.systemId}/volumes/${volumeId(label)}`;

  return { ...client, finishJobs, rows, one, causes, volumePath, volume: (label: string) => one(volumePath(label)) };
}
