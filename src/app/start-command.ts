import { pino, stdSerializers } from 'pino';
import { startBot } from '../app.ts';
import { parseConfig } from '../config.ts';
import { stackWithSourcePositions } from '../runtime/source-mapped-stacks.ts';
import { readEnvironment } from './env-file.ts';

// The build bundles this file with all of the bot's own modules, which then load in one step. See bundle.js.

function serializeError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const serialized = stdSerializers.err(error);
  return Object.assign(serialized, { stack: stackWithSourcePositions(serialized.stack) });
}

/** `hidbot start`: runs the bot until `interrupted` resolves, or Slack stops taking its tokens. */
export async function runBotUntil(interrupted: () => Promise<void>): Promise<void> {
  const config = parseConfig(readEnvironment());
  const log = pino({ level: config.LOG_LEVEL, serializers: { err: serializeError } });
  const stopped = interrupted();
  const bot = await Promise.race([startBot(config, { log }), stopped]);
  // A start can wait long on Slack or the database, and is as safe to cut short as a crash is.
  if (!bot) process.exit();
  const failure = await Promise.race([stopped, bot.lost]);
  await bot.stop();
  if (failure) throw failure;
}
