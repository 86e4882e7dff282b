import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { botSettingsFor } from '../../src/sandbox/demo/bot-settings.ts';
import { type HidSimulatorOptions, startHidSimulator } from '../../src/sandbox/hid/simulator.ts';
import { startSlackStandIn } from '../../src/sandbox/slack/stand-in.ts';
import { temporaryFolder } from '../support/world.ts';

/** A Slack, a HID and settings that name them, with no bot running. */
export async function startSite(options: HidSimulatorOptions & { scopes?: string[] } = {}) {
  const folder = await temporaryFolder();
  const hid = await startHidSimulator(options);
  const slack = await startSlackStandIn({ scopes: options.scopes });
  onTestFinished(async () => void (await Promise.all([hid.close(), slack.close()])));
  const settings = {
    ...botSettingsFor({ hid, slack, security: { id: 'U012AB3CD' } }),
    DATABASE_URL: join(folder, 'hidbot.db'),
  };
  return { folder, hid, slack, settings };
}
