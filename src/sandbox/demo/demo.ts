import { pino } from 'pino';
import { startBot } from '../../app.ts';
import { parseConfig } from '../../config.ts';
import { startHidSimulator } from '../hid/simulator.ts';
import { startSlackStandIn } from '../slack/stand-in.ts';
import { offerPrompt } from './prompt.ts';
import { castIn, settingsFor } from './stage.ts';
import { playTour } from './tour.ts';
import { printConversation, printScene } from './transcript.ts';

/** Runs the real bot between the two simulators, plays the tour, and then stays up until `stayUntil` resolves. */
export async function runDemo(stayUntil?: () => Promise<void>): Promise<void> {
  const [hid, slack] = await Promise.all([startHidSimulator({ stepMs: 700 }), startSlackStandIn()]);
  const stage = { hid, slack, ...castIn(slack) };
  // Nothing comes from the environment or .env, so the demo cannot reach a real HID or Slack.
  const config = parseConfig({ ...settingsFor(stage), DATABASE_URL: ':memory:', HIDBOT_ALERT_INTERVAL: '1s' });
  const bot = await startBot(config, { log: pino({ level: 'warn' }, process.stderr) });
  try {
    console.log('This is the real hidbot, between a simulated HID and a stand-in Slack. Nothing leaves this machine.');
    printConversation(slack);
    await playTour(stage);
    printScene('The tour is over');
    if (stayUntil) await stayUntil().finally(offerPrompt(stage));
  } finally {
    await bot.stop();
    await Promise.all([hid.close(), slack.close()]);
  }
}
