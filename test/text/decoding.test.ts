import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, onTestFinished, test } from 'vitest';
import { SecretFolder } from '../../src/hid/secrets.ts';
import { decodeText } from '../../src/text/decoding.ts';

const RUNS = { seed: 1, numRuns: 2000 };
const word = fc.constantFrom('Passwort', 'summer', 'hitachi', 'storage', 'admin', 'contrase', 'de', 'la', '');
const withLetters = (letters: string) =>
  fc
    .tuple(word, fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 3 }), word, fc.nat(9999))
    .map((pieces) => pieces.join(''));
const password = fc.oneof(fc.string(), fc.string({ unit: 'grapheme' }), withLetters('äöüßéèñç£€§日本пароль한😀'));
const file = fc
  .tuple(fc.constantFrom('', 'HID_PASSWORD='), password, fc.constantFrom('', '\n', '\r\n'))
  .map((pieces) => pieces.join(''));

test.each([
  ['utf-8', false],
  ['utf-8', true],
  ['utf-16le', true],
  ['utf-16be', true],
])('a short password in %s (with a mark: %s) is never misread, nor called a guess', (encoding, addBOM) => {
  fc.assert(
    fc.property(file, (text) => {
      expect(decodeText(iconv.encode(text, encoding, { addBOM }))).toEqual({ text });
    }),
    RUNS,
  );
});

test('a short sheet in Windows-1252 is read as Western, which is said to be a guess', () => {
  fc.assert(
    fc.property(word, fc.constantFrom(...'äöüßéèàñçøå£€'), word, (before, letter, after) => {
      const text = `Name,Size,Pool\n${before}${letter}${after},2 TB,gold-1\n`;
      expect(decodeText(iconv.encode(text, 'windows-1252'))).toEqual({ text, guessed: expect.any(String) });
    }),
    RUNS,
  );
});

test('a sheet with some sentences in Shift JIS is read', () => {
  const text = `Name,Description\n${'db-1,これは本番のデータベースのサーバーです\n'.repeat(3)}`;
  expect(decodeText(iconv.encode(text, 'shift_jis'))).toEqual({ text, guessed: 'Shift_JIS' });
});

test('a secret is read from Unicode, and never from a code page that was guessed', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'hidbot-secrets-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const read = (bytes: Buffer) => writeFile(join(folder, 'a'), bytes).then(() => new SecretFolder(folder).read('a'));
  expect(await read(Buffer.from('contraseäla3\n'))).toBe('contraseäla3');
  expect(await read(iconv.encode('pä55\r\n', 'utf-16le', { addBOM: true }))).toBe('pä55');
  for (const bytes of [Buffer.from('pä55', 'latin1'), Buffer.from('café', 'latin1'), Buffer.from('pa55', 'utf16le')])
    await expect(read(bytes)).rejects.toThrow('Save its file as UTF-8');
});

const STRAY = Buffer.from('für\n', 'latin1');

test.each([
  ['\uFEFF', 'Name,Size\n'],
  ['\uFEFF', 'Müller\n'],
  ['', 'Name,Description\nn1,Müller Büro Süd\n'],
  ['', 'Müller,'],
  ['', '10000090fa0c0001,é\n'.repeat(9)],
  ['', 'Name,Description\nn1,本番\n'],
  ['', 'n1,10000090fa0c0001,本番サーバー\n'.repeat(5)],
  ['', 'Name,Description\nn1,Сервер\n'],
])('a stray byte after %j%j in UTF-8 spoils only its own letter', (mark, text) => {
  for (const strays of [1, 30])
    expect(decodeText(Buffer.concat([Buffer.from(mark + text), ...Array(strays).fill(STRAY)]))).toEqual({
      text: text + 'f\uFFFDr\n'.repeat(strays),
    });
});

test('the mark of UTF-16 holds, even if the bytes after it fit UTF-8', () => {
  const text = '꧃'.repeat(50);
  expect(decodeText(iconv.encode(text, 'utf-16le', { addBOM: true }))).toEqual({ text });
});

test('a Chinese word that happens to fit UTF-8 does not spoil a sheet in its code page', () => {
  const text = `Name,Description,Notes\n${'db-1,这是我们的生产数据库服务器,系统\n'.repeat(3)}`;
  expect(decodeText(iconv.encode(text, 'gbk'))).toEqual({ text, guessed: 'GB18030' });
});
