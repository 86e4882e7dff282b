import { setFlagsFromString } from 'node:v8';
import { startBot } from '../app.ts';
import { parseConfig } from '../config.ts';
import { readEnvironment } from './env-file.ts';

/**
 * On a machine with memory to spare, V8 lets the heap reach four times its live size before it collects.
 * Each long list that is read again leaves its old copy there, so a large site would seem to need gigabytes.
 */
function limitHeapGrowth(): void {
  const chosenAlready = process.execArgv.some((flag) => /^--heap[-_]growing[-_]percent/.test(flag));
  if (!chosenAlready) setFlagsFromString('--heap-growing-percent=30');
}

/** `hidbot start`: runs the bot until `interrupted` resolves, or Slack stops taking its tokens. */
export async function runBotUntil(interrupted: () => Promise<void>): Promise<void> {
  limitHeapGrowth();
  const config = parseConfig(readEnvironment());
  const stopped = interrupted();
  const bot = await Promise.race([startBot(config), stopped]);
  // A start can wait long on Slack or the database, and is as safe to cut short as a crash is.
  if (!bot) process.exit();
  const failure = await Promise.race([stopped, bot.lost]);
  await bot.stop();
  if (failure) throw failure;
}
