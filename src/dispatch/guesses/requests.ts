import { resourceWordOf } from '../../command-kit/vocabulary.ts';
import { COMMANDS } from '../catalogue.ts';
import { commandFor, verbAt } from '../command-words.ts';
import { type Clues, wordAfter } from './clues.ts';
import { ANY_TEXT, anyOf, type Guess, type GuessRule, has } from './guess.ts';
import { NAMED_KINDS } from './named-things.ts';

// Sentences that ask for something to be done. The first rule that gives a guess wins.

const MAKE = 'create|make|new|provision|carve|allocate|needs?|wants?|add|give|get|request|build|cut|spin up|set ?up';
const FILE_RESOURCES = ['export', 'share', 'filesystem', 'evs', 'file-pool'];

/** What the sentence is about: the kinds of the things that it names, and then the resources that it speaks of. */
function subjectsOf({ named, resources }: Clues): string[] {
  const ofNames = NAMED_KINDS.filter((kind) => has(named[kind]) && kind !== 'tier');
  // A pool or a system is more often where a thing is than the thing itself.
  const isPlace = (kind: string): boolean => kind === 'pool' || kind === 'system';
  const things = ofNames.filter((kind) => !isPlace(kind)).reverse();
  return [
    ...things.filter((kind) => resources.includes(kind)),
    ...things,
    ...resources,
    ...ofNames.filter(isPlace).reverse(),
  ];
}

/** The command with this verb for what the sentence is about, which is a volume unless it says otherwise. */
const withVerb = (verb: string, clues: Clues): Guess | undefined => {
  const command = commandFor(subjectsOf(clues)[0] ?? (has(clues.newNames) ? 'volume' : ''), verb);
  return command && [command.name];
};

/** An alert is named by its id, or by what it is about. With nothing but a system named, it is the whole system's. */
function alertArgs({ named, newNames, text }: Clues): Guess[1] {
  const part = /\b(fan|disk|battery|cache|memory|processor)\b/.exec(text)?.[1];
  const alert = named.pool[0] ?? named.port[0] ?? part ?? newNames.find((each) => /^[a-z\d]{7}$/.test(each));
  return alert ? { alert, system: undefined } : {};
}

/** The reason that was given as one, or else the words after the last name or time. */
function trailingReason({ words, text, reason }: Clues): string | undefined {
  const isDetail = /^<|\d|^(min(ute)?|hour|day|week)s?$|day$|^(tonight|tomorrow|weekend|[ap]m)$/;
  const last = text
    .split(' ')
    .toReversed()
    .findIndex((word) => isDetail.test(word));
  const after = last > 0 ? words.slice(-last).join(' ') : '';
  return reason ?? (/^(|(from|against|so|please|now|alerts?)\b.*)$/.test(after) ? undefined : after);
}

function expansion(clues: Clues): Guess | undefined {
  const { text, size, named, newNames } = clues;
  const percent = /(\d+)%/.exec(text)?.[1] ?? (/\bdouble\b/.test(text) ? '100' : undefined);
  const isNewSize = new RegExp(
    `\\b(to|make \\S+|resize \\S+|be) ${size?.toLowerCase().replace('+', '\\+')}(?! (bigger|larger))`,
  ).test(text);
  const amount = size ?? (percent && `${percent}%`);
  const subject = has(named.volume) ? 'volume' : (subjectsOf(clues)[0] ?? 'volume');
  if (subject === 'pool') return ['pool expand'];
  if (subject === 'volume' && (has(named.volume) || has(newNames) || !has(named.pool)))
    return ['volume expand', { size: amount && (isNewSize ? amount : `+${amount.replace('+', '')}`) }];
  return subject === 'server'
    ? undefined
    : (withVerb('expand', clues) ?? (FILE_RESOURCES.includes(subject) ? [`help ${subject}`] : undefined));
}

function newVolumes(clues: Clues): Guess | false {
  const { named, newNames, size, resources } = clues;
  const host = wordAfter(clues, /^(for|to)$/i);
  const isHost = newNames.includes(host ?? '') && newNames.length > 1;
  const name = newNames.find((each) => !isHost || each !== host) ?? wordAfter(clues, /^(called|named)$/i);
  const isMeant = (size !== undefined || resources.includes('volume')) && (!has(named.volume) || name !== undefined);
  return isMeant && ['volume create', { name, size: size?.replace('+', ''), ...(isHost && { attach: host }) }];
}

function likePeer(clues: Clues): Guess | false {
  const { server } = clues.named;
  const peer = wordAfter(clues, /^(like|as|from|that|match)$/i) ?? '';
  const like = server.includes(peer) ? peer : /^(copy|clone|mirror)/.test(clues.text) ? server[0] : server[1];
  return (
    server.length > 1 &&
    !has(clues.named.volume) && ['volume attach', { like, to: server.filter((each) => each !== like) }]
  );
}

/** The servers, with a name that HID does not know if it stands where a server would. */
function serversAfter(clues: Clues, preposition: RegExp): string[] {
  const word = wordAfter(clues, preposition) ?? '';
  return [...clues.named.server, ...(clues.newNames.includes(word) ? [word] : [])];
}

/** Every volume that is named, and any misspelt one among them. "ds1 to ds3" is a range. */
function volumesBeside({ named, newNames, words }: Clues, others: string[] = []): string[] {
  const volumes = words.filter(
    (word) => named.volume.includes(word) || (newNames.includes(word) && !others.includes(word)),
  );
  const [, first, , last] = /(?:^| )((\S*\D)\d+) (?:to|through|thru) \2(\d+)(?: |$)/.exec(words.join(' ')) ?? [];
  return first && volumes.length === 2 && volumes[0] === first ? [`${first}..${last}`] : volumes;
}

/** Accounts are written as DOMAIN\name. */
const accountsIn = ({ words }: Clues): string[] => words.filter((word) => /^[\w.-]+\\\w/.test(word));

function byOwnVerb(clues: Clues): Guess | undefined {
  const words = clues.text.split(' ').map((text) => ({ text, quoted: false }));
  const commands = words.flatMap((_, at) => verbAt(COMMANDS, words.slice(at))?.commands ?? []);
  const [subject] = subjectsOf(clues);
  const command = commands.find((each) => each.kind !== 'read' && resourceWordOf(each) === subject);
  return command && !/ (on|off)$/.test(command.name) ? [command.name] : undefined;
}

export const REQUEST_RULES: GuessRule[] = [
  [anyOf('unlock|unprotect|(remove|lift|release|take off|clear) (the )?(lock|protection)'), () => [['volume unlock']]],
  [
    anyOf("lock|protect|(do not|don't|never|nobody|no one)( \\w+){0,3} (delete|touch|remove|detach|unmap)s?"),
    (clues) => [['volume lock', { reason: trailingReason(clues) }]],
  ],
  [
    anyOf('unmute|unsilence|unsnooze|(end|lift|remove|cancel|stop|clear) .*silences?|alerts .*back on|resume .*alerts'),
    (clues) => [['alert unsilence', alertArgs(clues)]],
  ],
  [
    anyOf('mute|snooze|silence|suppress|quiet|shut up|hush|maintenance|(pause|stop|no|ignore) .*alerts? .*(for|until)'),
    (clues) => [['alert silence', { ...alertArgs(clues), reason: trailingReason(clues) }]],
  ],
  [anyOf('unsubscribe|(stop|no more|turn off|disable) .*(alert|alarm|notif)\\w*'), () => [['alert unsubscribe']]],
  [
    anyOf("ack|acknowledge|(clear|dismiss) .*alerts?|stop paging|(i'm|i am) (on|looking|handling)"),
    (clues) => [['alert acknowledge', alertArgs(clues)]],
  ],
  [anyOf('test (an? |the )?(alert|notif)\\w*'), () => [['alert test']]],
  [
    anyOf('(every|each|daily|weekly|monthly|schedule) .*reports?|reports? .*(every|each|daily|weekly|monthly)'),
    () => [['capacity schedule']],
  ],
  [
    anyOf(
      'subscribe|notify|(alert|page|ping|tell|warn) (me|us|this channel) (when|if|about|on|of)|(send|post|route|turn on|enable|want|get) .*alerts',
    ),
    () => [['alert subscribe']],
  ],
  [
    anyOf('unfreeze|thaw|(lift|end|stop|cancel|remove|clear|turn off) .*freeze|freeze (is )?(off|over$|ended)'),
    () => [['freeze off']],
  ],
  [
    anyOf('freeze|(block|hold|stop|no|pause) (all )?changes'),
    (clues) => [['freeze on', { reason: trailingReason(clues) }]],
  ],
  [anyOf('approve|reject|deny'), (clues) => [byOwnVerb(clues) ?? ['change list', { state: 'awaiting approval' }]]],
  [anyOf('cancel|abort|withdraw'), () => [['change list', { state: 'pending' }]]],
  [
    anyOf(
      'undo|undelete|recover|restore|(bring|get|put) .*back|reattach|un-?retire|roll ?back|revert|by mistake|oops|the wrong|accident\\w*',
    ),
    (clues) =>
      has(volumesBeside(clues))
        ? [['volume recover']]
        : [
            ['volume list', { retired: 'true' }],
            ['change list', { mine: 'true' }],
          ],
  ],
  [
    anyOf('(swap|replac|chang)\\w* .*(hba|wwp?n)s?|(hba|wwp?n)s? .*(swapped|replaced|changed|swap|replacement)'),
    ({ wwpns }) => [['server replace-wwpn', wwpns.length === 2 ? { old: wwpns[0], new: wwpns[1] } : { new: wwpns }]],
  ],
  [
    anyOf('(remove|delete|drop|take)'),
    ({ text, wwpns }) => [(has(wwpns) || /\b(hba|wwp?n)s?\b/.test(text)) && ['server remove-wwpn']],
  ],
  [
    anyOf('add|new|register|second|another'),
    ({ text, wwpns, named, newNames }) => [
      has(named.server) && !has(newNames) && (has(wwpns) || /\b(hba|wwp?n)s?\b/.test(text)) && ['server add-wwpn'],
    ],
  ],
  [
    anyOf('import|upload|bulk|from (an? |my )?(csv|spreadsheet|excel|sheet)'),
    ({ resources }) =>
      ['server', 'volume'].map((each) => (resources.includes(each) || !has(resources)) && [`${each} import`]),
  ],
  [
    anyOf('rename|relabel|mv|call|change the (name|label)'),
    (clues) => {
      const subject = subjectsOf(clues)[0] ?? '';
      const name = clues.newNames.at(-1) ?? wordAfter(clues, /^(to|as)$/i);
      const command = commandFor(subject, 'rename') ?? commandFor(subject, 'update');
      return [!clues.size && !(subject === 'volume' && has(clues.named.pool)) && command && [command.name, { name }]];
    },
  ],
  [
    anyOf(`${MAKE}|register|onboard|define|share|export`),
    (clues) => {
      const { named, resources, text, size } = clues;
      const subject = resources.find((each) => FILE_RESOURCES.includes(each));
      const fromFileSystem =
        subject &&
        has(named.filesystem) &&
        (resources.findLast((each) => each === 'share' || each === 'export') ?? subject);
      const isNew = !has(named.share) && !has(named.export) && !/\b(csv|excel|more|bigger)\b/.test(text);
      const isServer =
        !size &&
        !has(named.volume) &&
        resources[0] !== 'volume' &&
        (resources[0] === 'server' || has(clues.wwpns) || /<name> .*(like|as) <server>/.test(text));
      const name = wordAfter(clues, /^(share|export|filesystem|system|fs)$/i)?.replace(
        /^(for|of|on|in|with|from|to)$/i,
        '',
      );
      return [
        subject && isNew
          ? [
              `${fromFileSystem || subject} create`,
              {
                name: clues.newNames[0] ?? clues.path ?? (name || undefined),
                path: clues.path,
                clients: clues.clients.join(',') || undefined,
              },
            ]
          : undefined,
        !subject &&
          isServer &&
          (has(clues.newNames) || !has(named.server)) && ['server create', { like: named.server[0] }],
      ];
    },
  ],
  [anyOf('same|like|copy|clone|mirror|match'), (clues) => [likePeer(clues)]],
  [
    anyOf(
      'grow|expand|extend|increase|resize|bump|enlarge|bigger|larger|double|top up|more|another|extra|(add|give) .*<(volume|pool)>|<volume> (.* )?(add|\\+\\d\\w+)|make <volume>|<volume> needs',
    ),
    (clues) => [
      (clues.size !== undefined || !/\b(add|give)\b/.test(clues.text) || !has(clues.named.server)) &&
        !(has(clues.named.server) && !has(clues.named.volume)) &&
        expansion(clues),
    ],
  ],
  [
    anyOf(MAKE),
    (clues) => [clues.resources[0] === 'pool' && !has(clues.named.pool) ? ['pool create'] : newVolumes(clues)],
  ],
  [
    anyOf(
      'detach|unmap|unpresent|unassign|disconnect|unmask|revoke|(remove|take|pull|drop|delete|unmount) .*(from|off)( \\w+){0,2} (<server>|hosts|servers)',
    ),
    (clues) => {
      const from = serversAfter(clues, /^(from|off)$/i);
      const volumes = volumesBeside(clues, from);
      const all = !has(volumes) && /\b(all|every\w*)\b/.test(clues.text) ? 'true' : undefined;
      return [!has([...clues.named.share, ...clues.named.export]) && ['volume detach', { volumes, from, all }]];
    },
  ],
  [
    anyOf(
      'attach|map|present|assign|connect|mask|expose|(give|grant|add|let|mount|share|put|hook|zone|needs?) .*<(volume|server)>',
    ),
    (clues) => {
      const to = serversAfter(clues, /^to$/i);
      const isMeant = !subjectsOf(clues).some((each) => FILE_RESOURCES.includes(each));
      return [isMeant && ['volume attach', { volumes: volumesBeside(clues, to), to }]];
    },
  ],
  [
    anyOf('(allow|let|give|grant|add|open) .*<(export|share)>'),
    (clues) => {
      const { named, clients } = clues;
      const added = clients.map((each) => `+${each}`).join(',');
      return [
        has(named.export)
          ? ['export update', { clients: added || undefined }]
          : ['share-access add', { accounts: accountsIn(clues) }],
      ];
    },
  ],
  [
    anyOf('(remove|delete|drop|take|revoke|block|deny) .*(from|off|access|clients?) .*<(export|share)>'),
    (clues) => {
      const removed = clues.clients.map((each) => `-${each}`).join(',');
      const isForClients = has(clues.named.export) || removed !== '';
      return [
        isForClients
          ? [`${has(clues.named.export) ? 'export' : 'share'} update`, { clients: removed || undefined }]
          : ['share-access delete', { accounts: accountsIn(clues) }],
      ];
    },
  ],
  [
    anyOf('retire|decom|decommission|recycle(?! bin)|get rid of'),
    (clues) => {
      const withVolumes =
        has(clues.named.server) && /\b(and|with|including) .*(lun|volume|storage)s?\b/.test(clues.text);
      return [
        withVolumes ? ['server retire', { volumes: 'true' }] : (withVerb('retire', clues) ?? withVerb('delete', clues)),
      ];
    },
  ],
  [
    anyOf('delete|remove|destroy|rm|del|drop|kill|nuke|wipe|purge|trash|blow away'),
    (clues) => [
      has(clues.named.volume) ? ['volume delete', { volumes: volumesBeside(clues) }] : withVerb('delete', clues),
    ],
  ],
  [anyOf('(set|change|update|fix) .*<server>'), ({ addresses }) => [['server update', { ip: addresses }]]],
  [
    anyOf('(link|give|grant|add|make) .*(access|admin\\w*|role)'),
    ({ person }) => [person !== undefined && ['access link', { who: `@${person}` }]],
  ],
  [ANY_TEXT, (clues) => [byOwnVerb(clues)]],
];
