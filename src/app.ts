// A public entry point, for those who start the bot from their own code.
export { type Bot, startBot } from './app/start-bot.ts';
