import { rmSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pino } from 'pino';
import { type Bot, startBot } from '../../app.ts';
import { parseConfig } from '../../config.ts';
import type { DialectName } from '../hid/dialects/index.ts';
import { startHidSimulator } from '../hid/simulator.ts';
import { startSlackStandIn } from '../slack/stand-in.ts';
import type { DemoPageServer } from '../web/server.ts';
import { botSettingsFor } from './bot-settings.ts';
import { writeSamplePoolHistory } from './history.ts';
import { pageAddressFromSettings, startDemoPage } from './page.ts';
import { addSamplePeopleAndChannel } from './people.ts';
import { startTerminalPrompt } from './prompt.ts';
import { playTour } from './tour.ts';
import { printConversation, printHeading } from './transcript.ts';

/** Runs the real bot between the two simulators, plays the tour, and then stays up until `stayUntil` resolves. */
export async function runDemo(dialect: DialectName, stayUntil?: () => Promise<void>): Promise<void> {
  const address = pageAddressFromSettings(process.env);
  const [hid, slack] = await Promise.all([startHidSimulator({ dialect, stepMs: 700 }), startSlackStandIn()]);
  const sandbox = {
    hid,
    slack,
    ...addSamplePeopleAndChannel(slack),
    requester: slack.addPerson({ name: 'requester' }),
  };
  // As in a small team, the storage administrators also look after servers and fabrics.
  hid.addMapping('san-ops', 'SystemAdministrator');
  const folder = await mkdtemp(join(tmpdir(), 'hidbot-demo-'));
  const database = join(folder, 'hidbot.db');
  // Ctrl-C in the middle of the tour would skip the `finally`, and leave the folder behind.
  const interrupted = () => {
    rmSync(folder, { recursive: true, force: true });
    process.exit(130);
  };
  process.once('SIGINT', interrupted);
  let bot: Bot | undefined;
  let page: DemoPageServer | undefined;
  try {
    page = await startDemoPage(sandbox, address);
    console.log(`Open the demo in a browser: ${page.url}`);
    await writeSamplePoolHistory(database, hid.estate, Date.now());
    // None of the bot's settings comes from the environment or .env, so the demo cannot reach a real HID or Slack.
    const config = parseConfig({ ...botSettingsFor(sandbox), DATABASE_URL: database, HIDBOT_ALERT_INTERVAL: '1s' });
    bot = await startBot(config, { log: pino({ level: 'warn' }, process.stderr) });
    console.log('This is the real hidbot, between a simulated HID and a stand-in Slack. Nothing leaves this machine.');
    printConversation(slack);
    await playTour(sandbox);
    page.release();
    process.off('SIGINT', interrupted);
    printHeading('The tour is over');
    if (!stayUntil) return;
    console.log(`Go on in a browser: ${page.url}`);
    await stayUntil().finally(startTerminalPrompt(sandbox));
  } finally {
    await page?.close();
    await bot?.stop();
    await Promise.all([hid.close(), slack.close(), rm(folder, { recursive: true, force: true })]);
  }
}
