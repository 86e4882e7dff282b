import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { Registry } from 'prom-client';
import { expect, test } from 'vitest';
import pack from '../package.json' with { type: 'json' };
import { startHttpServer } from '../src/app/http-server.ts';
import { parseSetting, SETTING_NAMES } from '../src/config.ts';

const inRoot = (path: string) => new URL(`../${path}`, import.meta.url);
const read = (path: string) => readFileSync(inRoot(path), 'utf8');
const all = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, found = '']) => found);

const dockerfile = read('Dockerfile').replace(/\\\r?\n/g, '');
const compose = read('compose.yaml');
const unit = read('deploy/hidbot.service');
const instruction = (name: string) => all(dockerfile, new RegExp(`^${name} (.*)`, 'gm')).at(-1) ?? '';

/** Read by Node, Docker or PostgreSQL. */
const FOREIGN = /^(NODE_(ENV|IMAGE|EXTRA_CA_CERTS)|POSTGRES_(USER|DB|PASSWORD)|PGPASSWORD)$/;

test('every setting that the deployment files and their page name exists', () => {
  const named = [
    ...all(instruction('ENV'), /(\w+)=/g),
    ...all(compose, /^ +([A-Z]\w+):/gm),
    ...all([dockerfile, compose, unit, read('docs/running.md')].join('\n'), /\b([A-Z]+_[A-Z\d_]+)\b/g),
  ];
  expect(named).toEqual(expect.arrayContaining(['HOST', 'DATABASE_URL', 'HID_CA_FILE']));
  expect(named.filter((name) => !SETTING_NAMES.includes(name) && !FOREIGN.test(name))).toEqual([]);
});

test("the image's health check passes while the bot serves, ready or not, and fails once it has stopped", async () => {
  const [command, ...args] = JSON.parse(instruction('HEALTHCHECK').replace(/^.*? CMD /, ''));
  expect(command).toBe('node');
  const routes = { checks: { slack: async () => false }, registry: new Registry(), slackEvents: undefined };
  const server = await startHttpServer('127.0.0.1', 0, routes);
  const check = () => promisify(execFile)(process.execPath, args, { env: { PORT: new URL(server.url).port } });
  await check().finally(() => server.close());
  await expect(check()).rejects.toMatchObject({ code: 1 });
});

test("the image runs the package's command with no shell, not as root, and keeps the database in its volume", () => {
  expect(dockerfile).toContain(`ln -s /opt/hidbot/${pack.bin.hidbot} /usr/local/bin/hidbot`);
  expect([...JSON.parse(instruction('ENTRYPOINT')), ...JSON.parse(instruction('CMD'))]).toEqual(['hidbot', 'start']);
  expect(unit).toMatch(/^ExecStart=\S+\/hidbot start$/m);
  expect(instruction('USER')).toMatch(/^[1-9]\d*:[1-9]\d*$/);
  expect(parseSetting('DATABASE_URL', {})).not.toContain('/');
  expect(instruction('VOLUME')).toBe(instruction('WORKDIR'));
  expect(compose).toContain(`:${instruction('WORKDIR')}/.env:ro`);
});

test('the build is sent only what it copies, and the image gets all that the package ships', () => {
  const copied = all(dockerfile, /^COPY (?!--from)(.*) \S+$/gm).flatMap((paths) => paths.split(' '));
  const ignore = read('.dockerignore');
  expect(all(ignore, /^([^#\s].*)/gm)[0]).toBe('*');
  expect(all(ignore, /^!(.*)/gm).sort()).toEqual(copied.sort());
  expect(copied.filter((path) => !existsSync(inRoot(path)))).toEqual([]);
  expect(all(dockerfile, /^COPY --from=build \/opt\/hidbot\/(\S+)/gm)).toEqual(
    expect.arrayContaining(pack.files.filter((path) => path !== '.env.example')),
  );
});

test("Compose publishes only the bot's port, on loopback, and holds no password", () => {
  const port = instruction('EXPOSE');
  expect(instruction('ENV').split(' ')).toContain(`PORT=${port}`);
  const published = all(compose, /^ +ports:(.*\s+(?:- .*\s+)*)/gm).map((list) => list.trim());
  expect(published).toEqual([`- 127.0.0.1:${port}:${port}`]);
  for (const value of all(compose, /PASSWORD: (.*)/g)) expect(value).toMatch(/^\$\{POSTGRES_PASSWORD:\?.*\}$/);
  const [DATABASE_URL] = all(compose, /DATABASE_URL: (.*)/g);
  expect(new URL(parseSetting('DATABASE_URL', { DATABASE_URL }))).toMatchObject({ hostname: 'postgres', password: '' });
});
