import { type Clues, subjectsOf, wordAfter } from '../clues.ts';
import { anyOf, type Guess, type GuessRule, has, MAKING_WORDS } from '../guess.ts';
import { isAboutFiles } from './file-storage.ts';

/** Every volume that is named, and any misspelt one among them. "ds1 to ds3" is a range. */
export function volumesIn({ named, newNames, words }: Clues, others: string[] = []): string[] {
  const volumes = words.filter(
    (word) => named.volume.includes(word) || (newNames.includes(word) && !others.includes(word)),
  );
  const [, first, , last] = /(?:^| )((\S*\D)\d+) (?:to|through|thru) \2(\d+)(?: |$)/.exec(words.join(' ')) ?? [];
  return first && volumes.length === 2 && volumes[0] === first ? [`${first}..${last}`] : volumes;
}

/** The servers, with a name that HID does not know if it stands where a server would. */
function serversAfter(clues: Clues, preposition: RegExp): string[] {
  const word = wordAfter(clues, preposition) ?? '';
  return [...clues.named.server, ...(clues.newNames.includes(word) ? [word] : [])];
}

function expansion(clues: Clues): Guess | false {
  const { text, size, named } = clues;
  // More space for a server is a new volume, and a volume given to a server is attached.
  if (has(named.server) && (!has(named.volume) || (!size && /\b(add|give|needs)\b/.test(text)))) return false;
  const subject = has(named.volume) ? 'volume' : (subjectsOf(clues)[0] ?? 'volume');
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

function newVolumes(clues: Clues): Guess | false {
  const { named, newNames, size, resources, candidates, text } = clues;
  if (resources[0] === 'pool' && !has(named.pool) && /\b(create|new|make|add|build)\b/.test(text))
    return ['pool create'];
  const host = wordAfter(clues, /^(for|to)$/i) ?? '';
  const isNewHost = newNames.includes(host) && newNames.length > 1;
  const following = wordAfter(clues, /^(vol(ume)?|lun|ldev|datastore|name)$/i) ?? '';
  const isPlainName = candidates.includes(following) && text.split(' ').includes(following.toLowerCase());
  const name = newNames.find((each) => !isNewHost || each !== host) ?? (isPlainName ? following : undefined);
  const asksForOne =
    size !== undefined ||
    ((resources.includes('volume') || /\b(storage|more space|disk|called|named)\b/.test(text)) &&
      !/^get \w+s\b|\b(list|see|report|csv|info\w*)\b/.test(text));
  const isMeant = asksForOne && (!has(named.volume) || has(newNames));
  return isMeant && ['volume create', { name, size: size?.replace('+', ''), ...(isNewHost && { attach: host }) }];
}

function likePeer(clues: Clues): Guess | false {
  const { server, volume } = clues.named;
  const peer = wordAfter(clues, /^(like|as|from|match)$/i) ?? '';
  const like = server.includes(peer) ? peer : /^(copy|clone|mirror)/.test(clues.text) ? server[0] : server[1];
  return server.length > 1 && !has(volume) && ['volume attach', { like, to: server.filter((each) => each !== like) }];
}

/** Requests to recover, grow, create, detach and attach volumes. */
export const VOLUME_RULES: GuessRule[] = [
  [
    anyOf(
      'undo|undelete|recover|restore|(bring|get|put) .*back|reattach|un-?retire|roll ?back|revert|by mistake|oops|the wrong|accident\\w*',
    ),
    (clues) =>
      has(volumesIn(clues))
        ? [['volume recover']]
        : [
            ['volume list', { retired: 'true' }],
            ['change list', { mine: 'true' }],
          ],
  ],
  [anyOf('same|like|copy|clone|mirror|match'), (clues) => [likePeer(clues)]],
  [anyOf('grow|expand|extend|increase|resize|bump|enlarge|bigger|larger|double|top up'), (clues) => [expansion(clues)]],
  [
    anyOf('add|give|more|another|extra|needs?|make|\\+\\d\\w+'),
    (clues) => {
      const asksForRoom = clues.size !== undefined || /\b(space|room|capacity|disks|drives)\b/.test(clues.text);
      const isNew =
        has(clues.newNames) ||
        (!has(clues.named.volume) && !/\b(add|give) .*to (the )?(pool )?<pool>/.test(clues.text));
      return [asksForRoom && !isNew && expansion(clues)];
    },
  ],
  [anyOf(`${MAKING_WORDS}|another|order`), (clues) => [newVolumes(clues)]],
  [
    anyOf(
      'detach|unmap|unpresent|unassign|disconnect|unmask|(remove|rm|take|pull|drop|delete|unmount|revoke) .*(from|off)( \\w+){0,2} (<server>|hosts?|servers?)',
    ),
    (clues) => {
      const from = serversAfter(clues, /^(from|off)$/i);
      const volumes = volumesIn(clues, from);
      const all = !has(volumes) && /\b(all|every\w*)\b/.test(clues.text) ? 'true' : undefined;
      return [!isAboutFiles(clues) && ['volume detach', { volumes, from, all }]];
    },
  ],
  [
    anyOf(
      'attach|map|present|assign|connect|mask|expose|(give|grant|add|let|mount|share|put|hook|zone) .*<(volume|server)>|<server> needs|needs? .*<server>',
    ),
    (clues) => {
      const to = serversAfter(clues, /^to$/i);
      return [!isAboutFiles(clues) && ['volume attach', { volumes: volumesIn(clues, to), to }]];
    },
  ],
];
