import { existsSync, readFileSync } from 'node:fs';
import { relative } from 'node:path';
import type { JsonTestResults } from 'vitest/reporters';

// Lists where the last `npm run test:full` spent its time: `npm run test:slowest -- [how many]`.

const REPORT = '.test-report.json';
const count = Number(process.argv[2] ?? 10);

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

function printSlowest(title: string, rows: { ms: number; name: string }[]) {
  console.log(`\n${title}`);
  for (const { ms, name } of rows.toSorted((a, b) => b.ms - a.ms).slice(0, count))
    console.log(`${(ms / 1000).toFixed(1).padStart(7)} s  ${name}`);
}

if (!Number.isInteger(count) || count < 1) fail('Give the number of files and tests to list, as in 20.');
if (!existsSync(REPORT)) fail(`There is no ${REPORT}: run npm run test:full first.`);

const { startTime, numTotalTests, testResults }: JsonTestResults = JSON.parse(readFileSync(REPORT, 'utf8'));
const files = testResults.map((file) => ({ ...file, name: relative('.', file.name) }));
const seconds = (Math.max(startTime, ...files.map(({ endTime }) => endTime)) - startTime) / 1000;

console.log(`${numTotalTests} tests in ${files.length} files took ${seconds.toFixed(0)} s.`);
printSlowest(
  'Slowest files',
  files.map(({ name, startTime, endTime, assertionResults }) => ({
    ms: endTime - startTime,
    name: `${name} (${assertionResults.length} tests)`,
  })),
);
printSlowest(
  'Slowest tests',
  files.flatMap(({ name, assertionResults }) =>
    assertionResults.map(({ duration, fullName }) => ({ ms: duration ?? 0, name: `${name}: ${fullName}` })),
  ),
);
