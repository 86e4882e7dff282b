import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorMessage } from '../../src/runtime/error-message.ts';
import { acks, search, start } from './comparisons.ts';
import type { Row } from './figures.ts';
import { audit, volumes } from './growth.ts';
import { crowd, jobs, site } from './loads.ts';
import { cleanUp } from './rig.ts';
import { SLOW_SITE_BENCHMARKS } from './slow-site.ts';
import { stalls } from './stalls.ts';

const BENCHMARKS: Record<string, () => Promise<Row[]>> = {
  acks,
  search,
  start,
  site,
  stalls,
  crowd,
  jobs,
  volumes,
  audit,
  ...SLOW_SITE_BENCHMARKS,
};
const LONGEST_MS = 480_000;

const asked = process.argv.slice(2);
if (asked.some((name) => !Object.hasOwn(BENCHMARKS, name))) {
  console.error(`Choose among ${Object.keys(BENCHMARKS).join(', ')}, or name none to run them all.`);
  process.exit(2);
}

const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`Node ${process.version} on ${machine}, load average ${loadavg()[0]?.toFixed(2)}\n`);
console.log('| Measure | hidbot | Baseline | Target | Result |\n|---|---|---|---|---|');

let failed = false;
for (const [name, run] of Object.entries(BENCHMARKS)) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  const overdue = sleep(LONGEST_MS).then(() => Promise.reject(new Error(`it ran past ${LONGEST_MS / 1000} s`)));
  try {
    for (const { measure, hidbot, baseline = '', target, met } of await Promise.race([run(), overdue]))
      console.log(`| ${measure} | ${hidbot} | ${baseline} | ${target} | ${met ? 'met' : 'MISSED'} |`);
  } catch (error) {
    failed = true;
    console.error(`${name} could not be measured: ${errorMessage(error)}`);
  }
  await cleanUp();
}
process.exit(failed ? 1 : 0);
