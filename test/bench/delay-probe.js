// Preloaded into the bot's process. It notes each time that the event loop kept a timer waiting, in the working folder.
import { appendFileSync, readFileSync } from 'node:fs';

const EVERY_MS = 5;
const WORTH_NOTING_MS = 10;

/** The main thread's time on a processor, which other programs on the machine do not lengthen. */
const processorMs = () => Number.parseInt(readFileSync('/proc/thread-self/schedstat', 'utf8'), 10) / 1e6;

let [lastAt, lastProcessorMs] = [performance.now(), processorMs()];
setInterval(() => {
  const [at, used] = [performance.now(), processorMs()];
  if (at - lastAt >= WORTH_NOTING_MS)
    appendFileSync('delays', `${Date.now() - (at - lastAt)} ${at - lastAt} ${used - lastProcessorMs}\n`);
  [lastAt, lastProcessorMs] = [at, used];
}, EVERY_MS).unref();
