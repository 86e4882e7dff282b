import { anyWordForVerb } from '../../vocabulary.ts';
import type { AnalysedSentence } from '../analysed-sentence.ts';
import { type GuessedCommand, type GuessRule, isNonEmpty, wholeWordPattern } from '../guess.ts';

const isAboutWwpns = ({ text, wwpns }: AnalysedSentence): boolean =>
  isNonEmpty(wwpns) || /\b(hba|wwp?n)s?\b/.test(text);

function newServer(sentence: AnalysedSentence): GuessedCommand | false {
  const { named, newNames, resources, text, size, wwpns } = sentence;
  const isAboutServer = resources[0] === 'server' || isNonEmpty(wwpns) || /<name> .*(like|as) <server>/.test(text);
  const isAboutVolumes = size !== undefined || isNonEmpty(named.volume) || resources[0] === 'volume';
  const isNew = isNonEmpty(newNames) || !isNonEmpty(named.server);
  return isAboutServer && !isAboutVolumes && isNew && ['server create', { like: named.server[0] }];
}

/** Requests about servers and their HBAs. */
export const SERVER_GUESS_RULES: GuessRule[] = [
  [
    wholeWordPattern(
      '(swap|replac|chang)\\w* .*(hba|wwp?n)s?|(hba|wwp?n)s? .*(swapped|replaced|changed|swap|replacement)',
    ),
    ({ wwpns }) => [['server replace-wwpn', wwpns.length === 2 ? { old: wwpns[0], new: wwpns[1] } : { new: wwpns }]],
  ],
  [
    wholeWordPattern(`${anyWordForVerb('delete')}|take`),
    (sentence) => [isAboutWwpns(sentence) && ['server remove-wwpn']],
  ],
  [
    wholeWordPattern('add|new|register|second|another'),
    (sentence) => [
      isNonEmpty(sentence.named.server) &&
        !isNonEmpty(sentence.newNames) &&
        isAboutWwpns(sentence) && ['server add-wwpn'],
    ],
  ],
  [wholeWordPattern(anyWordForVerb('add')), (sentence) => [newServer(sentence)]],
  [
    wholeWordPattern(`(${anyWordForVerb('update')}) .*(ip|address|os|description)`),
    ({ named, addresses }) => [isNonEmpty(named.server) && ['server update', { ip: addresses }]],
  ],
];
