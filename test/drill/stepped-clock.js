// Preloaded into each replica, so that the drill can step its wall clock while the bot knows nothing of it.
import { readFileSync } from 'node:fs';

const realNow = Date.now;
const readError = () => Number(readFileSync(process.env.DRILL_CLOCK_ERROR_FILE, 'utf8'));
let error = readError();

process.on('SIGUSR2', () => {
  error = readError();
});
Date.now = () => realNow() + error;
