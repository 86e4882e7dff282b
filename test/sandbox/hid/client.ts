import { expect, onTestFinished } from 'vitest';
import { z } from 'zod';
import type { DialectName } from '../../../src/sandbox/hid/dialects/index.ts';
import { startHidSimulator } from '../../../src/sandbox/hid/simulator.ts';

export const GiB = 2 ** 30;
export const TiB = 2 ** 40;
export const START = Date.UTC(2015, 0, 20);
export const PRODUCTION = '/v1/storage-systems/410395';

type Credentials = { username: string; password: string };

const jobSchema = z.looseObject({
  id: z.uuid(),
  parentJobId: z.uuid().nullable(),
  title: z.string(),
  status: z.string(),
  reports: z.array(z.looseObject({ messageParameters: z.record(z.string(), z.string()) })).nullable(),
});

export const basic = ({ username, password }: Credentials) => `Basic ${btoa(`${username}:${password}`)}`;

/** A fresh simulator on a clock that the test moves, and a client signed in with every role. */
export async function connect(dialect?: DialectName) {
  let now = START;
  const hid = await startHidSimulator({ dialect, now: () => now });
  onTestFinished(hid.close);
  let token = '';

  const advance = (ms: number) => {
    now += ms;
  };

  async function signIn(credentials: Credentials = hid.account) {
    const headers = { Authorization: basic(credentials) };
    const response = await fetch(`${hid.url}/v1/security/tokens`, { method: 'POST', headers });
    token = response.headers.get('X-Auth-Token') ?? '';
    return response.status;
  }

  const raw = (path: string, init: RequestInit & { headers?: Record<string, string> } = {}) =>
    fetch(hid.url + path, {
      ...init,
      headers: { 'X-Auth-Token': token, 'Content-Type': 'application/json', ...init.headers },
    });

  async function send(method: string, path: string, body?: unknown) {
    const response = await raw(path, { method, body: JSON.stringify(body) });
    const text = await response.text();
    return { status: response.status, body: text ? JSON.parse(text) : undefined };
  }

  async function get(path: string) {
    const { status, body } = await send('GET', path);
    expect(status, path).toBe(200);
    return body;
  }

  async function job(id: string) {
    const parent = jobSchema.parse(await get(`/v1/jobs/${id}`));
    const children = z
      .array(jobSchema)
      .parse((await get('/v1/jobs')).jobs)
      .filter(({ parentJobId }) => parentJobId === id);
    const causes = children.flatMap(({ reports }) => reports?.[0]?.messageParameters.exceptionMessage ?? []);
    return { ...parent, children, causes };
  }

  /** Starts a job, lets it finish, and returns it with its children. */
  async function run(method: string, path: string, body?: unknown) {
    const reply = await send(method, path, body);
    expect(reply).toMatchObject({ status: 202, body: { status: 'IN_PROGRESS' } });
    advance(30_000);
    return job(reply.body.id);
  }

  const volumeId = (label: string) => z.number().parse(hid.volume(label)?.id);
  const serverId = (name: string) => z.number().parse(hid.estate.servers.find((server) => server.name === name)?.id);

  await signIn();
  return { hid, advance, signIn, raw, send, get, job, run, volumeId, serverId };
}

export type Client = Awaited<ReturnType<typeof connect>>;

export const batchOf = (fields: object = {}) => ({
  storageSystemId: '410395',
  volumes: [{ numberOfVolumes: 2, label: 'ora_data', suffix: 1, capacity: String(100 * GiB), poolId: '0', ...fields }],
});

export const refusalOf = (field: string) => ({
  status: 400,
  body: { message: expect.stringContaining(field), messageCode: 'InvalidRequest', messageParameters: { field } },
});
