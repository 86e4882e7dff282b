import { anyWordForVerb } from '../../vocabulary.ts';
import { type AnalysedSentence, rankedResourceWords, wordAfterPattern } from '../analysed-sentence.ts';
import { type GuessedCommand, type GuessRule, isNonEmpty, wholeWordPattern } from '../guess.ts';
import { isAboutFiles } from './file-storage.ts';

/** Every volume that is named, and any misspelt one among them. "ds1 to ds3" is a range. */
export function volumeNamesInSentence({ named, newNames, words }: AnalysedSentence, others: string[] = []): string[] {
  const volumes = words.filter(
    (word) => named.volume.includes(word) || (newNames.includes(word) && !others.includes(word)),
  );
  const [, first, , last] = /(?:^| )((\S*\D)\d+) (?:to|through|thru) \2(\d+)(?: |$)/.exec(words.join(' ')) ?? [];
  return first && volumes.length === 2 && volumes[0] === first ? [`${first}..${last}`] : volumes;
}

/** The servers, with a name that HID does not know if it stands where a server would. */
function serversAfter(sentence: AnalysedSentence, preposition: RegExp): string[] {
  const word = wordAfterPattern(sentence, preposition) ?? '';
  return [...sentence.named.server, ...(sentence.newNames.includes(word) ? [word] : [])];
}

function expansion(sentence: AnalysedSentence): GuessedCommand | false {
  const { text, size, named } = sentence;
  // More space for a server is a new volume, and a volume given to a server is attached.
  if (isNonEmpty(named.server) && (!isNonEmpty(named.volume) || (!size && /\b(add|give|needs)\b/.test(text))))
    return false;
  const subject = isNonEmpty(named.volume) ? 'volume' : (rankedResourceWords(sentence)[0] ?? 'volume');
  if (subject !== 'volume') return subject === 'pool' && ['pool expand'];
  const percent = /(\d+)%/.exec(text)?.[1] ?? (/\bdouble\b/.test(text) ? '100' : undefined);
  const amount = size ?? (percent && `${percent}%`);
  const [before = '', after = ''] = text.split(size?.toLowerCase() ?? '%');
  const isNewSize =
    /\b(to|until|till|be|of|size|(make|resize) \S+) $/.test(before) &&
    !/^ (bigger|larger|more)/.test(after) &&
    !/\bincrease of $/.test(before);
  return ['volume expand', { size: amount && (isNewSize ? amount : `+${amount.replace('+', '')}`) }];
}

function newVolumes(sentence: AnalysedSentence): GuessedCommand | false {
  const { named, newNames, size, resources, candidates, text } = sentence;
  if (resources[0] === 'pool' && !isNonEmpty(named.pool) && /\b(create|new|make|add|build)\b/.test(text))
    return ['pool create'];
  const host = wordAfterPattern(sentence, /^(for|to)$/i) ?? '';
  const isNewHost = newNames.includes(host) && newNames.length > 1;
  const following = wordAfterPattern(sentence, /^(vol(ume)?|lun|ldev|datastore|name)$/i) ?? '';
  const isPlainName = candidates.includes(following) && text.split(' ').includes(following.toLowerCase());
  const name = newNames.find((each) => !isNewHost || each !== host) ?? (isPlainName ? following : undefined);
  const asksForOne =
    size !== undefined ||
    ((resources.includes('volume') || /\b(storage|more space|disk|called|named)\b/.test(text)) &&
      !/^get \w+s\b|\b(list|see|report|csv|info\w*)\b/.test(text));
  const isMeant = asksForOne && (!isNonEmpty(named.volume) || isNonEmpty(newNames));
  return isMeant && ['volume create', { name, size: size?.replace('+', ''), ...(isNewHost && { attach: host }) }];
}

function likePeer(sentence: AnalysedSentence): GuessedCommand | false {
  const { server, volume } = sentence.named;
  const peer = wordAfterPattern(sentence, /^(like|as|from|match)$/i) ?? '';
  const like = server.includes(peer) ? peer : /^(copy|clone|mirror)/.test(sentence.text) ? server[0] : server[1];
  return (
    server.length > 1 && !isNonEmpty(volume) && ['volume attach', { like, to: server.filter((each) => each !== like) }]
  );
}

/** Requests to recover, grow, create, detach and attach volumes. */
export const VOLUME_GUESS_RULES: GuessRule[] = [
  [
    wholeWordPattern(`${anyWordForVerb('recover')}|by mistake|oops|the wrong|accident\\w*`),
    (sentence) =>
      isNonEmpty(volumeNamesInSentence(sentence))
        ? [['volume recover']]
        : [
            ['volume list', { retired: 'true' }],
            ['change list', { mine: 'true' }],
          ],
  ],
  [wholeWordPattern('same|like|copy|clone|mirror|match'), (sentence) => [likePeer(sentence)]],
  [wholeWordPattern(anyWordForVerb('expand')), (sentence) => [expansion(sentence)]],
  [
    wholeWordPattern('add|give|more|another|extra|needs?|make|\\+\\d\\w+'),
    (sentence) => {
      const asksForRoom = sentence.size !== undefined || /\b(space|room|capacity|disks|drives)\b/.test(sentence.text);
      const isNew =
        isNonEmpty(sentence.newNames) ||
        (!isNonEmpty(sentence.named.volume) && !/\b(add|give) .*to (the )?(pool )?<pool>/.test(sentence.text));
      return [asksForRoom && !isNew && expansion(sentence)];
    },
  ],
  [wholeWordPattern(`${anyWordForVerb('create')}|another|order`), (sentence) => [newVolumes(sentence)]],
  [
    wholeWordPattern(
      `${anyWordForVerb('detach')}|(remove|rm|take|pull|drop|delete|unmount|revoke) .*(from|off)( \\w+){0,2} (<server>|hosts?|servers?)`,
    ),
    (sentence) => {
      const from = serversAfter(sentence, /^(from|off)$/i);
      const volumes = volumeNamesInSentence(sentence, from);
      const all = !isNonEmpty(volumes) && /\b(all|every\w*)\b/.test(sentence.text) ? 'true' : undefined;
      return [!isAboutFiles(sentence) && ['volume detach', { volumes, from, all }]];
    },
  ],
  [
    wholeWordPattern(
      `${anyWordForVerb('attach')}|(give|grant|add|let|mount|share|put|hook|zone) .*<(volume|server)>|<server> needs|needs? .*<server>`,
    ),
    (sentence) => {
      const to = serversAfter(sentence, /^to$/i);
      return [!isAboutFiles(sentence) && ['volume attach', { volumes: volumeNamesInSentence(sentence, to), to }]];
    },
  ],
];
