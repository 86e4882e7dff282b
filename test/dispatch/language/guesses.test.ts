import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCommandLine } from '../../../src/dispatch/language/parse.ts';
import { guessCommandLines } from '../../../src/dispatch/language/suggesting/guess-commands.ts';
import { parseTypedWords } from '../../../src/text/typed-text.ts';

const RUNS = { seed: 20261224, numRuns: 1500 };
const THINGS = { volume: ['ora_old', 'ora_tmp1'], server: ['db-1', 'db-2'], pool: ['gold-1'], system: ['prod-g400'] };
const WORDS =
  `delete map unmap add remove create grow rename lock mute freeze cancel undo retire set to from for on all the
  like same lun luns host pool alerts share export wwpn called because yes --yes 10G 2h 4 x2 50% 192.0.2.7 10000090fa000401
  new_1 @ann size=1G it's ( * ?`.split(/\s+/);
const sentence = fc.array(fc.constantFrom(...WORDS, ...Object.values(THINGS).flat()), { minLength: 1, maxLength: 8 });
const guessed = (words: string[]) =>
  guessCommandLines(parseTypedWords(words.join(' ')), THINGS).map((line) => parseCommandLine(line));

test('every guess is a line that can be run, and none skips a confirmation', () => {
  let made = 0;
  fc.assert(
    fc.property(sentence, (words) => {
      for (const guess of guessed(words)) {
        made++;
        expect(['command', 'help']).toContain(guess.kind);
        expect(guess.kind === 'command' && guess.args.yes).toBeFalsy();
      }
    }),
    RUNS,
  );
  expect(made).toBeGreaterThan(RUNS.numRuns / 2);
});

test('a question is never answered with a change', () => {
  const opening = fc.constantFrom('what', 'who', 'is', 'why did', 'show me', 'list', 'please check');
  fc.assert(
    fc.property(opening, sentence, (first, words) => {
      for (const guess of guessed([first, ...words]))
        expect(guess.kind === 'command' ? guess.command.kind : 'read').toBe('read');
    }),
    RUNS,
  );
});
