import { isIPv4 } from 'node:net';
import { multilineField } from '../../command-kit/fields/basic.ts';
import { type Field, withFlagAliases } from '../../command-kit/fields/field.ts';
import type { ListSettingSyntax } from '../../command-kit/resources/list-edits.ts';
import { Refusal } from '../../text/refusal.ts';
import { isSameName, quoteAndTruncate } from '../../text/words.ts';
import { CLIENT_ENTRY_PATTERN, EVERY_HOST_PATTERN } from './open-to-every-client.ts';

const entriesIn = (words: string[]): string[] =>
  [...words.join('\n').replace(/#.*/g, '').matchAll(CLIENT_ENTRY_PATTERN)].map(([entry]) => entry);

const hostOf = (entry: string): string => entry.replace(/\(.*/s, '');

/** As in "10.0.0.3 ro", 10.0.0.3:ro and 10.0.0.3[ro]. */
const OPTION_WITHOUT_BRACKETS =
  /(^|[:=[{])(r[ow]|read[_-]?(only|write)|no[_-]?access|(no)?[_-]?(root|all)[_-]?squash)[\]}]?$/i;

/** A mask by itself is one too, as in "10.0.0.0 /24" and "10.0.0.0 255.255.255.0". */
function isMistypedAddress(host: string): boolean {
  const [address = '', mask = '0', ...more] = host.split('/');
  if (/^(\/|255\.255\.)/.test(host)) return true;
  if (!/^\d+(\.\d*)+$/.test(address)) return false;
  return !isIPv4(address) || more.length > 0 || !(isIPv4(mask) || (/^\d\d?$/.test(mask) && Number(mask) <= 32));
}

function requireWellFormed(words: string[]): void {
  const entries = entriesIn(words).filter((entry) => !/^[+-]$/.test(entry));
  const adrift = entries.slice(1).find((entry) => entry.startsWith('('));
  if (adrift)
    throw new Refusal(
      `${quoteAndTruncate(adrift)} stands apart from any client, so it would apply to every client. Join it to its own, as in 192.0.2.7(ro), or write * before it.`,
    );
  const hosts = entries.filter((entry) => !entry.startsWith('-')).map((entry) => hostOf(entry).replace(/^\+/, ''));
  const unpaired = words
    .join('\n')
    .replace(/#.*/g, '')
    .replace(/\([^()\n]*\)(?![^\s,;])/g, '');
  if (/[()]/.test(unpaired) || hosts.some((host) => OPTION_WITHOUT_BRACKETS.test(host)))
    throw new Refusal('Each client has its options in one pair of brackets at its end, as in 192.0.2.7(ro).');
  const mistyped = hosts.find(isMistypedAddress);
  if (mistyped)
    throw new Refusal(`${quoteAndTruncate(mistyped)} is not an address, or a network such as 192.0.2.0/24.`);
}

/** An empty list lets every client in, so no edit leads from one or to one. Comments and layout are kept. */
export const CLIENT_LIST_SYNTAX: ListSettingSyntax = {
  entriesIn,
  requireWellFormed,
  keyOf: hostOf,
  edited(current, added, removed) {
    const present = entriesIn(current);
    if (present.length === 0)
      throw new Refusal(
        'It has no list, and so is open to every client. To restrict it, give the whole list without a sign.',
      );
    const among = (entries: string[], entry: string) =>
      entries.find((other) => isSameName(hostOf(other), hostOf(entry)));
    const editLine = (line: string): string => {
      const [, entries = '', comment = ''] = /^([^#]*)(.*)$/s.exec(line) ?? [];
      const edited = entries.replace(new RegExp(`(?:${CLIENT_ENTRY_PATTERN.source})[,; ]*`, 'g'), (found) => {
        const entry = found.replace(/[,; ]*$/, '');
        return among(removed, entry) ? '' : (among(added, entry) ?? entry) + found.slice(entry.length);
      });
      return edited === entries ? line : edited.replace(/[,; ]+$/, comment && ' ') + comment;
    };
    const lines = current.join('\n').split('\n');
    const kept = lines.map(editLine).filter((line, index) => line !== '' || lines[index] === '');
    // New ones go first, so that a wider entry does not answer for them. One for every client must not answer for the rest.
    const fresh = added.filter((entry) => !among(present, entry));
    const forAll = fresh.filter((entry) => EVERY_HOST_PATTERN.test(hostOf(entry)));
    const text = [...fresh.filter((entry) => !forAll.includes(entry)), ...kept, ...forAll].join(
      lines.length === 1 && present.length > 1 ? ',' : '\n',
    );
    if (entriesIn([text]).length === 0)
      throw new Refusal(
        'That would leave no list, which opens it to every client. Give the list that it should have, or delete it.',
      );
    return [text];
  },
};

export const clientsField = withFlagAliases(
  multilineField(
    { label: 'Clients', hint: "Who may connect, in the cluster's own syntax.", example: '192.0.2.0/24(rw)' },
    5957,
  ),
  'access',
);

/** For a new share or export. An update checks only what was typed, through the list's syntax. */
export const newClientsField: Field<string> = {
  ...clientsField,
  read(words, scope) {
    requireWellFormed(words);
    return clientsField.read(words, scope);
  },
};
