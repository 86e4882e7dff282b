import { resourceWordOfCommand } from '../../../../command-kit/declaration.ts';
import { unquotedWord } from '../../../../text/typed-text.ts';
import { commandsWithVerbAmong, commandWithResourceAndVerb } from '../../command-words.ts';
import { anyWordForVerb } from '../../vocabulary.ts';
import { type AnalysedSentence, rankedResourceWords, wordAfterPattern } from '../analysed-sentence.ts';
import { ANY_TEXT_PATTERN, type GuessedCommand, type GuessRule, isNonEmpty, wholeWordPattern } from '../guess.ts';
import { FILE_GUESS_RULES } from './file-storage.ts';
import { OPERATIONS_GUESS_RULES } from './operations.ts';
import { SERVER_GUESS_RULES } from './servers.ts';
import { VOLUME_GUESS_RULES, volumeNamesInSentence } from './volumes.ts';

/** The command with this verb for what the sentence is about, which is a volume unless it says otherwise. */
function withVerb(verb: string, sentence: AnalysedSentence): GuessedCommand | undefined {
  const command = commandWithResourceAndVerb(
    rankedResourceWords(sentence)[0] ?? (isNonEmpty(sentence.newNames) ? 'volume' : ''),
    verb,
  );
  return (
    command && [command.name, command.fields.volumes?.positional ? { volumes: volumeNamesInSentence(sentence) } : {}]
  );
}

function renaming(sentence: AnalysedSentence): GuessedCommand | false | undefined {
  const subject = rankedResourceWords(sentence)[0] ?? '';
  const command = commandWithResourceAndVerb(subject, 'rename') ?? commandWithResourceAndVerb(subject, 'update');
  const isMove = subject === 'volume' && isNonEmpty(sentence.named.pool);
  return (
    !sentence.size &&
    !isMove &&
    command && [command.name, { name: sentence.newNames.at(-1) ?? wordAfterPattern(sentence, /^(to|as)$/i) }]
  );
}

function retiring(sentence: AnalysedSentence): GuessedCommand | undefined {
  const withVolumes =
    isNonEmpty(sentence.named.server) && /\b(and|with|including) .*(lun|volume|storage)s?\b/.test(sentence.text);
  return withVolumes
    ? ['server retire', { volumes: 'true' }]
    : (withVerb('retire', sentence) ?? withVerb('delete', sentence));
}

/** Any verb that the resource itself has. */
function byOwnVerb(sentence: AnalysedSentence): GuessedCommand | undefined {
  const commands = commandsWithVerbAmong(sentence.text.split(' ').map(unquotedWord));
  const [subject] = rankedResourceWords(sentence);
  const command = commands.find((each) => each.kind !== 'read' && resourceWordOfCommand(each) === subject);
  return command && !/ (on|off)$/.test(command.name) ? [command.name] : undefined;
}

const DELETING = anyWordForVerb('delete');
const RETIRING = anyWordForVerb('retire');
const namesVolumesAlone = ({ named }: AnalysedSentence): boolean =>
  isNonEmpty(named.volume) && !isNonEmpty(named.server);

/** Sentences that ask for something to be done. The first rule that gives a guess wins. */
export const REQUEST_GUESS_RULES: GuessRule[] = [
  // Whatever reason follows these must not be searched for other verbs.
  [wholeWordPattern(`^(${RETIRING})`), (sentence) => [retiring(sentence)]],
  [
    wholeWordPattern(`^(${DELETING})(?! .*(lock|protection))`),
    (sentence) => [
      namesVolumesAlone(sentence) &&
        !/\b(from|off) .*(host|server)/.test(sentence.text) &&
        withVerb('delete', sentence),
    ],
  ],
  ...OPERATIONS_GUESS_RULES,
  [
    wholeWordPattern(`${anyWordForVerb('import')}|from (an? |my )?(csv|spreadsheet|excel|sheet)`),
    ({ resources }) =>
      ['server', 'volume'].map((each) => (resources.includes(each) || !isNonEmpty(resources)) && [`${each} import`]),
  ],
  [wholeWordPattern(anyWordForVerb('rename')), (sentence) => [renaming(sentence)]],
  ...FILE_GUESS_RULES,
  ...SERVER_GUESS_RULES,
  ...VOLUME_GUESS_RULES,
  [wholeWordPattern(RETIRING), (sentence) => [retiring(sentence)]],
  [wholeWordPattern(DELETING), (sentence) => [withVerb('delete', sentence)]],
  [ANY_TEXT_PATTERN, (sentence) => [byOwnVerb(sentence)]],
];
