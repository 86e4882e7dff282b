import { anyWordForVerb } from '../../vocabulary.ts';
import { type AnalysedSentence, rankedResourceWords, wordAfterPattern } from '../analysed-sentence.ts';
import { type GuessedCommand, type GuessRule, isNonEmpty, wholeWordPattern } from '../guess.ts';
import { FILE_STORAGE_KINDS } from '../resource-names.ts';

export const isAboutFiles = (sentence: AnalysedSentence): boolean =>
  rankedResourceWords(sentence).some((each) => FILE_STORAGE_KINDS.includes(each));

/** Accounts are written as DOMAIN\name. */
const accountsIn = ({ words }: AnalysedSentence): string[] => words.filter((word) => /^[\w.-]+\\\w/.test(word));

/** An export lets in addresses, and a share lets in accounts. */
function accessChange(sentence: AnalysedSentence, sign: '+' | '-'): GuessedCommand {
  const clients = sentence.clients.map((each) => sign + each).join(',') || undefined;
  if (isNonEmpty(sentence.named.export)) return ['export update', { clients }];
  return clients
    ? ['share update', { clients }]
    : [sign === '+' ? 'share-access add' : 'share-access delete', { accounts: accountsIn(sentence) }];
}

function newFileResource(sentence: AnalysedSentence): GuessedCommand | false {
  const { named, resources, text, newNames, candidates, path, clients } = sentence;
  const spokenOf = resources.filter((each) => FILE_STORAGE_KINDS.includes(each));
  // In "share projects over nfs", the protocol says which is meant.
  const subject = spokenOf.findLast((each) => each === 'share' || each === 'export') ?? spokenOf[0];
  const exists =
    isNonEmpty(named.share) || isNonEmpty(named.export) || (subject === 'filesystem' && isNonEmpty(named.filesystem));
  if (!subject || exists || /\b(csv|excel|more|bigger|list|report)\b/.test(text)) return false;
  const following = wordAfterPattern(sentence, /^(share|export|filesystem|system|fs|folder)$/i) ?? '';
  const name = newNames[0] ?? path ?? (candidates.includes(following) ? following : undefined);
  return [`${subject} create`, { name, path, clients: clients.join(',') || undefined }];
}

/** Requests about file systems, shares and exports. */
export const FILE_GUESS_RULES: GuessRule[] = [
  [
    wholeWordPattern('(remove|delete|drop|take|revoke|block|deny) .*(from|off|access|clients?) .*<(export|share)>'),
    (sentence) => [accessChange(sentence, '-')],
  ],
  [
    wholeWordPattern('(allow|let|give|grant|add|open|permit|whitelist) .*<(export|share)>'),
    (sentence) => [accessChange(sentence, '+')],
  ],
  [
    wholeWordPattern(anyWordForVerb('expand')),
    (sentence) => [rankedResourceWords(sentence)[0] === 'filesystem' && ['help filesystem']],
  ],
  [wholeWordPattern(`${anyWordForVerb('create')}|share|export`), (sentence) => [newFileResource(sentence)]],
];
