import { resourceWordOf } from '../../../command-kit/vocabulary.ts';
import { plainWord } from '../../../text/typed-text.ts';
import { commandFor, commandsWithVerbAmong } from '../../command-words.ts';
import { type Clues, subjectsOf, trailingReason, wordAfter } from '../clues.ts';
import { ANY_TEXT, anyOf, type Guess, type GuessRule, has } from '../guess.ts';
import { FILE_RULES } from './file-storage.ts';
import { OPERATIONS_RULES } from './operations.ts';
import { SERVER_RULES } from './servers.ts';
import { VOLUME_RULES, volumesIn } from './volumes.ts';

/** The command with this verb for what the sentence is about, which is a volume unless it says otherwise. */
function withVerb(verb: string, clues: Clues): Guess | undefined {
  const command = commandFor(subjectsOf(clues)[0] ?? (has(clues.newNames) ? 'volume' : ''), verb);
  if (!command?.fields.volumes?.positional) return command && [command.name];
  // A misspelt name stands among the others. What comes after plain words is part of the reason.
  const [list = ''] = /<(volume|name)>( (and|to|through|thru|<volume>|<name>))*/.exec(clues.text) ?? [];
  const volumes = volumesIn(clues).slice(0, Math.max(clues.named.volume.length, list.split('<').length - 1));
  return [command.name, { volumes, reason: list.includes('<name>') ? clues.reason : trailingReason(clues) }];
}

function renaming(clues: Clues): Guess | false | undefined {
  const subject = subjectsOf(clues)[0] ?? '';
  const command = commandFor(subject, 'rename') ?? commandFor(subject, 'update');
  const isMove = subject === 'volume' && has(clues.named.pool);
  return (
    !clues.size &&
    !isMove &&
    command && [command.name, { name: clues.newNames.at(-1) ?? wordAfter(clues, /^(to|as)$/i) }]
  );
}

function retiring(clues: Clues): Guess | undefined {
  const withVolumes = has(clues.named.server) && /\b(and|with|including) .*(lun|volume|storage)s?\b/.test(clues.text);
  return withVolumes
    ? ['server retire', { volumes: 'true' }]
    : (withVerb('retire', clues) ?? withVerb('delete', clues));
}

/** Any verb that the resource itself has. */
function byOwnVerb(clues: Clues): Guess | undefined {
  const commands = commandsWithVerbAmong(clues.text.split(' ').map(plainWord));
  const [subject] = subjectsOf(clues);
  const command = commands.find((each) => each.kind !== 'read' && resourceWordOf(each) === subject);
  return command && !/ (on|off)$/.test(command.name) ? [command.name] : undefined;
}

const DELETING = 'delete|remove|destroy|rm|del|drop|kill|nuke|wipe|purge|trash|blow away';
const RETIRING = 'retire|decom|decommission|recycle(?! bin)|get rid of';
const namesVolumesAlone = ({ named }: Clues): boolean => has(named.volume) && !has(named.server);

/** Sentences that ask for something to be done. The first rule that gives a guess wins. */
export const REQUEST_RULES: GuessRule[] = [
  // Whatever reason follows these must not be searched for other verbs.
  [anyOf(`^(${RETIRING})`), (clues) => [retiring(clues)]],
  [
    anyOf(`^(${DELETING})(?! .*(lock|protection))`),
    (clues) => [
      namesVolumesAlone(clues) && !/\b(from|off) .*(host|server)/.test(clues.text) && withVerb('delete', clues),
    ],
  ],
  ...OPERATIONS_RULES,
  [
    anyOf('import|upload|bulk|from (an? |my )?(csv|spreadsheet|excel|sheet)'),
    ({ resources }) =>
      ['server', 'volume'].map((each) => (resources.includes(each) || !has(resources)) && [`${each} import`]),
  ],
  [anyOf('rename|relabel|mv|call|change (the )?(name|label)'), (clues) => [renaming(clues)]],
  ...FILE_RULES,
  ...SERVER_RULES,
  ...VOLUME_RULES,
  [anyOf(RETIRING), (clues) => [retiring(clues)]],
  [anyOf(DELETING), (clues) => [withVerb('delete', clues)]],
  [ANY_TEXT, (clues) => [byOwnVerb(clues)]],
];
