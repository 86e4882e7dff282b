#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Argument, InvalidArgumentError, Option, program } from 'commander';
import type { AuditExportOptions } from './operator/audit-export.ts';
import type { SlackTransport } from './operator/manifest.ts';
import { errorMessage } from './runtime/error-message.ts';

// Each command loads what it needs when it runs, so that `start` carries none of the sandbox.

const { version, description } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));

/** Resolves at the first Ctrl-C or SIGTERM. A second one ends the process at once. */
function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

const DIALECTS = ['guide', '2015', 'march-2016', 'later', '2.2', '3.0', 'current'] as const;
type Dialect = (typeof DIALECTS)[number];

const dialectOption = (): Option =>
  new Option('--dialect <dialect>', 'the release to answer as; later is April 2016, and current is any after 3.0')
    .choices(DIALECTS)
    .default('2015');

function port(typed: string): number {
  if (!/^\d+$/.test(typed) || Number(typed) > 65_535) throw new InvalidArgumentError('It must be from 0 to 65535.');
  return Number(typed);
}

program.name('hidbot').description(description).version(version);

program
  .command('start')
  .description('run the bot, with settings from the environment or .env')
  .action(async () => (await import('./app/start-command.ts')).runBotUntil(interrupted));

program
  .command('demo')
  .description('play a tour of the real bot, between a simulated HID and a stand-in Slack')
  .option('--exit', 'end after the tour, with a non-zero status if a step failed')
  .addOption(dialectOption())
  .action(async ({ exit, dialect }: { exit?: boolean; dialect: Dialect }) => {
    const { runDemo } = await import('./sandbox/demo/demo.ts');
    await runDemo(dialect, exit ? undefined : interrupted);
  });

program
  .command('simulator')
  .description('run the simulated HID alone, to try the bot in a real workspace')
  .addOption(
    new Option('--port <port>', 'the loopback port to listen on; 0 picks a free one')
      .env('PORT')
      .argParser(port)
      .default(8080),
  )
  .addOption(dialectOption())
  .action(async (options: { port: number; dialect: Dialect }) => {
    const { startHidSimulator } = await import('./sandbox/hid/simulator.ts');
    const hid = await startHidSimulator(options);
    console.log(
      [
        '# A simulated HID is running, until Ctrl-C. Give the bot these settings:',
        `HID_URL=${hid.url}`,
        `HID_USERNAME=${hid.account.username}`,
        `HID_PASSWORD=${hid.account.password}`,
        '# Link people to san-ops (storage), san-platform (system) or san-security (security).',
      ].join('\n'),
    );
    await interrupted();
    await hid.close();
  });

program
  .command('doctor')
  .description('check the settings, Slack, the database and HID, and name the fix for each failure')
  .option(
    '--api',
    "also call each of HID's read operations, and report replies that do not parse, without their values",
  )
  .action(async ({ api }: { api?: boolean }) => {
    const { readEnvironment } = await import('./app/env-file.ts');
    const { runDoctor } = await import('./operator/doctor/doctor.ts');
    if (!(await runDoctor({ environment: readEnvironment, print: console.log, api }))) process.exitCode = 1;
  });

program
  .command('manifest')
  .description("print the Slack app's manifest, for the slash command in HIDBOT_COMMAND")
  .addArgument(new Argument('[transport]', 'socket-mode, unless --url is given').choices(['socket-mode', 'http']))
  .option('--url <url>', "for http: the bot's public address, as in https://hidbot.example.com")
  .action(async (transport: SlackTransport | undefined, { url }: { url?: string }) => {
    const { manifestForTransport, PLACEHOLDER_REQUEST_URL } = await import('./operator/manifest.ts');
    const { readEnvironment } = await import('./app/env-file.ts');
    const { parseSetting } = await import('./config.ts');
    const slashCommand = parseSetting('HIDBOT_COMMAND', readEnvironment());
    process.stdout.write(
      manifestForTransport(transport ?? (url === undefined ? 'socket-mode' : 'http'), slashCommand, url),
    );
    if (transport === 'http' && url === undefined) console.error(`Replace ${PLACEHOLDER_REQUEST_URL}, or give --url.`);
  });

program
  .command('backup')
  .description('copy the SQLite database and check the copy; the bot may keep running')
  .argument('<file>', 'a file that does not exist yet')
  .action(async (file: string) => {
    const { readEnvironment } = await import('./app/env-file.ts');
    const { backUpDatabase } = await import('./operator/backup.ts');
    console.log(await backUpDatabase(file, readEnvironment()));
  });

program
  .command('restore')
  .description('put a backup in the place of the SQLite database; pending changes then wait to be confirmed again')
  .argument('[file]', 'a file that hidbot backup wrote')
  .option('--mark-only', 'for a database that was put back by other means, such as pg_restore')
  .action(async (file: string | undefined, { markOnly }: { markOnly?: boolean }) => {
    if ((file === undefined) !== (markOnly === true)) throw new Error('Give a backup file, or --mark-only.');
    const { readEnvironment } = await import('./app/env-file.ts');
    const { markLiveDatabaseRestored, restoreBackup } = await import('./operator/restore.ts');
    const environment = readEnvironment();
    console.log(await (file === undefined ? markLiveDatabaseRestored(environment) : restoreBackup(file, environment)));
  });

const audit = program.command('audit').description('export or verify the audit log');

audit
  .command('export')
  .description('write the audit log to standard output')
  .addOption(
    new Option('--format <format>', 'JSON Lines, or CSV for a spreadsheet').choices(['jsonl', 'csv']).default('jsonl'),
  )
  .option('--since <time>', 'from this time in UTC, as in 2026-01-01 or 30d')
  .option('--until <time>', 'up to, and not including, this time')
  .action(async (options: AuditExportOptions) => (await import('./operator/audit-export.ts')).exportAuditLog(options));

audit
  .command('verify')
  .description("check the audit log's hash chain")
  .option('--anchor <hash>', 'a hash noted at an earlier check, which must still be in the chain')
  .action(async (options: { anchor?: string }) => (await import('./operator/audit-verify.ts')).verifyAuditLog(options));

program
  .command('move-database')
  .description('copy the SQLite database, whole, into an empty PostgreSQL one')
  .argument('<url>', 'its postgres:// URL. PGPASSWORD can hold the password')
  .action(async (url: string) => (await import('./operator/move-database.ts')).moveDatabaseToPostgres(url));

program.parseAsync().catch((error: unknown) => {
  console.error(errorMessage(error));
  process.exit(1);
});
