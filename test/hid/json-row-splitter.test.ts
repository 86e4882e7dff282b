import { createServer } from 'node:http';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { volumeApi } from '../../src/hid/api/volumes.ts';
import { JsonRowSplitter } from '../../src/hid/json-row-splitter.ts';
import { closeServer, startListening } from '../../src/sandbox/http.ts';
import { clientFor, TOKENS } from './connect.ts';

const SEEDED = { seed: 65_000, numRuns: 400 };

const awkward = fc.string({ unit: fc.constantFrom(...'[]{},:"\\\n aé€😀', '"volumes":[') });
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(awkward, fc.integer(), fc.constant(null)),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.oneof(awkward, fc.constant('volumes')), tie('value'), { maxKeys: 3 }),
  ),
}));
const rows = fc.array(value, { maxLength: 8 });
const chunkSizes = fc.array(fc.integer({ min: 0, max: 40 }), { maxLength: 200 });

function split(bytes: Buffer, sizes: number[]) {
  const found: unknown[] = [];
  const splitter = new JsonRowSplitter(['volumes'], (batch) => found.push(...JSON.parse(batch)));
  let at = 0;
  for (const size of [...sizes, bytes.length]) {
    splitter.push(bytes.subarray(at, at + size));
    at += size;
  }
  return { found, rest: splitter.rest() };
}

describe('a list that arrives in chunks', () => {
  test('gives the rows that JSON.parse would, and leaves the rest of the reply', () => {
    fc.assert(
      fc.property(value, rows, value, fc.nat(2), chunkSizes, (before, volumes, after, indent, sizes) => {
        const bytes = Buffer.from(JSON.stringify({ before, volumes, after }, null, indent));
        for (const chunking of [sizes, [...bytes].map(() => 1)]) {
          const { found, rest } = split(bytes, chunking);
          expect(found).toEqual(volumes);
          expect(JSON.parse(rest)).toEqual({ before, volumes: [], after });
        }
      }),
      SEEDED,
    );
  });

  test('may be a bare array', () => {
    fc.assert(
      fc.property(rows, chunkSizes, (volumes, sizes) => {
        expect(split(Buffer.from(JSON.stringify(volumes)), sizes)).toEqual({ found: volumes, rest: '[]' });
      }),
      SEEDED,
    );
  });

  test('never passes for a whole reply when it is cut off', () => {
    fc.assert(
      fc.property(rows, chunkSizes, fc.nat(), (volumes, sizes, cut) => {
        const bytes = Buffer.from(JSON.stringify({ volumes }));
        const { rest } = split(bytes.subarray(0, cut % bytes.length), sizes);
        expect(() => JSON.parse(rest)).toThrow();
      }),
      SEEDED,
    );
  });

  test('has no row twice when the connection breaks halfway and it is asked for again', async () => {
    const volumes = Array.from({ length: 5000 }, (_, volumeId) => ({ volumeId, label: `v${volumeId}`, size: 1 }));
    const body = JSON.stringify({ volumes });
    let asked = 0;
    const server = createServer(({ url }, response) => {
      if (url === TOKENS) response.writeHead(200, { 'x-auth-token': 'token-1' }).end('{}');
      else if (++asked > 1) response.end(body);
      else response.write(body.slice(0, body.length / 2), () => response.socket?.end());
    });
    const url = `http://127.0.0.1:${await startListening(server, 0)}`;
    onTestFinished(() => closeServer(server));

    const list = await clientFor({ url, username: 'svc-slack', password: 'password' }).read(volumeApi.list('410395'));

    expect(asked).toBe(2);
    expect(list.rows.map(({ label }) => label)).toEqual(volumes.map(({ label }) => label));
  });
});
