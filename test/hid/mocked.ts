import nock from 'nock';
import { onTestFinished } from 'vitest';
import type { HidRelease } from '../../src/hid/dialects/dialect.ts';
import type { HidRead } from '../../src/hid/endpoint.ts';
import { clientFor, TOKENS } from './connect.ts';

const ORIGIN = 'https://hid.test';

// nock patches the whole process as it loads, and other test files run in the same one.
nock.restore();

function interceptUntilTestEnds() {
  nock.activate();
  nock.disableNetConnect();
  onTestFinished(() => {
    nock.cleanAll();
    nock.enableNetConnect();
    nock.restore();
  });
}

/** The real client, with replies written from the guide rather than by the simulator. Nothing leaves the process. */
export function mocked({
  tokenReply = { username: 'svc-slack' } as object,
  secretsFolder = undefined as string | undefined,
  release = '2015' as HidRelease | undefined,
} = {}) {
  if (!nock.isActive()) interceptUntilTestEnds();
  nock(ORIGIN)
    .persist()
    .post(TOKENS, '')
    .basicAuth({ user: 'svc-slack', pass: 'pä:ss word' })
    .reply(200, '', { 'X-Auth-Token': 'token-1' })
    .get(TOKENS)
    .reply(200, tokenReply)
    .delete(TOKENS)
    .reply(204);
  const server = nock(ORIGIN, { reqheaders: { 'x-auth-token': 'token-1' } });
  const client = clientFor({ url: ORIGIN, username: 'svc-slack', password: 'pä:ss word', secretsFolder, release });

  /** What the client makes of this reply. */
  function reading<T>(read: HidRead<T>, body: nock.Body) {
    server.get(read.path).reply(200, body);
    return client.read(read);
  }
  return { server, client, reading };
}
