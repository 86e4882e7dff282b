import { type Clues, subjectsOf, wordAfter } from '../clues.ts';
import { anyOf, type Guess, type GuessRule, has, MAKING_WORDS } from '../guess.ts';
import { FILE_KINDS } from '../named-things.ts';

export const isAboutFiles = (clues: Clues): boolean => subjectsOf(clues).some((each) => FILE_KINDS.includes(each));

/** Accounts are written as DOMAIN\name. */
const accountsIn = ({ words }: Clues): string[] => words.filter((word) => /^[\w.-]+\\\w/.test(word));

/** An export lets in addresses, and a share lets in accounts. */
function accessChange(clues: Clues, sign: '+' | '-'): Guess {
  const clients = clues.clients.map((each) => sign + each).join(',') || undefined;
  if (has(clues.named.export)) return ['export update', { clients }];
  return clients
    ? ['share update', { clients }]
    : [sign === '+' ? 'share-access add' : 'share-access delete', { accounts: accountsIn(clues) }];
}

function newFileResource(clues: Clues): Guess | false {
  const { named, resources, text, newNames, candidates, path, clients } = clues;
  const spokenOf = resources.filter((each) => FILE_KINDS.includes(each));
  // In "share projects over nfs", the protocol says which is meant.
  const subject = spokenOf.findLast((each) => each === 'share' || each === 'export') ?? spokenOf[0];
  const exists = has(named.share) || has(named.export) || (subject === 'filesystem' && has(named.filesystem));
  if (!subject || exists || /\b(csv|excel|more|bigger|list|report)\b/.test(text)) return false;
  const following = wordAfter(clues, /^(share|export|filesystem|system|fs|folder)$/i) ?? '';
  const name = newNames[0] ?? path ?? (candidates.includes(following) ? following : undefined);
  return [`${subject} create`, { name, path, clients: clients.join(',') || undefined }];
}

/** Requests about file systems, shares and exports. */
export const FILE_RULES: GuessRule[] = [
  [
    anyOf('(remove|delete|drop|take|revoke|block|deny) .*(from|off|access|clients?) .*<(export|share)>'),
    (clues) => [accessChange(clues, '-')],
  ],
  [anyOf('(allow|let|give|grant|add|open|permit|whitelist) .*<(export|share)>'), (clues) => [accessChange(clues, '+')]],
  [
    anyOf('grow|expand|extend|increase|resize'),
    (clues) => [subjectsOf(clues)[0] === 'filesystem' && ['help filesystem']],
  ],
  [anyOf(`${MAKING_WORDS}|share|export`), (clues) => [newFileResource(clues)]],
];
