import { pino } from 'pino';
import { onTestFinished } from 'vitest';
import { HidClient, type HidSettings } from '../../src/hid/client.ts';
import { postCall } from '../../src/hid/endpoint.ts';
import { type HidSimulatorOptions, startHidSimulator } from '../../src/sandbox/hid/simulator.ts';
import { TestClock } from '../support/clock.ts';

export const TOKENS = '/v1/security/tokens';
export const CREATE = postCall('/v1/storage-systems/410395/volumes', {
  capacityInBytes: String(2 ** 30),
  poolId: '0',
  label: 'fresh',
});

export function clientFor(settings: HidSettings, clock = new TestClock(), logged: string[] = []) {
  const client = new HidClient(settings, clock, pino({ level: 'trace' }, { write: (line) => logged.push(line) }));
  onTestFinished(() => client.close());
  return client;
}

/** The real client and a simulated HID, on one clock. */
export async function connect(settings: Partial<HidSettings> = {}, options: HidSimulatorOptions = {}) {
  const clock = new TestClock();
  const hid = await startHidSimulator({ now: clock.now, ...options });
  onTestFinished(() => hid.close());
  const logged: string[] = [];
  const client = clientFor({ url: hid.url, ...hid.account, ...settings }, clock, logged);
  const signIns = () => hid.requests.filter(({ method, path }) => method === 'POST' && path === TOKENS);
  const calls = () => hid.requests.filter(({ path }) => path !== TOKENS);
  return { hid, client, clock, logged, signIns, calls };
}
