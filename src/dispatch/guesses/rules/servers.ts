import type { Clues } from '../clues.ts';
import { anyOf, type Guess, type GuessRule, has } from '../guess.ts';

const isAboutWwpns = ({ text, wwpns }: Clues): boolean => has(wwpns) || /\b(hba|wwp?n)s?\b/.test(text);

function newServer(clues: Clues): Guess | false {
  const { named, newNames, resources, text, size, wwpns } = clues;
  const isAboutServer = resources[0] === 'server' || has(wwpns) || /<name> .*(like|as) <server>/.test(text);
  const isAboutVolumes = size !== undefined || has(named.volume) || resources[0] === 'volume';
  const isNew = has(newNames) || !has(named.server);
  return isAboutServer && !isAboutVolumes && isNew && ['server create', { like: named.server[0] }];
}

/** Requests about servers and their HBAs. */
export const SERVER_RULES: GuessRule[] = [
  [
    anyOf('(swap|replac|chang)\\w* .*(hba|wwp?n)s?|(hba|wwp?n)s? .*(swapped|replaced|changed|swap|replacement)'),
    ({ wwpns }) => [['server replace-wwpn', wwpns.length === 2 ? { old: wwpns[0], new: wwpns[1] } : { new: wwpns }]],
  ],
  [anyOf('remove|delete|drop|take|rm'), (clues) => [isAboutWwpns(clues) && ['server remove-wwpn']]],
  [
    anyOf('add|new|register|second|another'),
    (clues) => [has(clues.named.server) && !has(clues.newNames) && isAboutWwpns(clues) && ['server add-wwpn']],
  ],
  [anyOf('create|make|new|add|register|onboard|define|set ?up'), (clues) => [newServer(clues)]],
  [
    anyOf('(set|change|update|fix) .*(ip|address|os|description)'),
    ({ named, addresses }) => [has(named.server) && ['server update', { ip: addresses }]],
  ],
];
