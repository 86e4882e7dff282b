import { hasWildcard } from '../../../text/patterns.ts';
import { commandFor } from '../../command-words.ts';
import type { Clues } from '../clues.ts';
import { ANY_TEXT, anyOf, type Guess, type GuessRule, has } from '../guess.ts';
import { NAMED_KINDS } from '../named-things.ts';

// Sentences that ask to be shown something. The first rule that gives a guess wins.

/** Each thing that is named, the most particular first. */
const showNamed = ({ named }: Clues): Guess[] =>
  named.volume.some(hasWildcard)
    ? [['volume list', { match: named.volume[0] }]]
    : NAMED_KINDS.toReversed()
        .filter((kind) => kind !== 'tier' && has(named[kind]))
        .slice(0, 1)
        .flatMap((kind) =>
          named[kind].map((name): Guess => [`${kind} show`, { [kind === 'file-pool' ? 'pool' : kind]: name }]),
        );

const namesOneThing = ({ named }: Clues): boolean =>
  [named.volume, named.filesystem, named.share, named.export].some(has);

/** The list of what it speaks of, narrowed by what it names. */
function listSpokenOf(clues: Clues): Guess[] {
  const { resources, named, newNames, candidates } = clues;
  const listed = resources.filter((each) => commandFor(each, 'list') ?? commandFor(each, 'show'));
  // In "export volumes to csv", export is the verb.
  const unnamed = listed.filter((each) => !has(named[each as keyof typeof named] ?? []));
  const resource = (clues.text.startsWith('export ') && unnamed[1]) || unnamed[0];
  if (!resource || namesOneThing(clues) || has(named.port)) return [];
  if (['volume', 'disk'].includes(resource) && has(named.server))
    return named.server.map((server) => ['server volumes', { server }]);
  if (['port', 'system'].includes(resource) && has(named.server)) return [['server volumes']];
  const like = /\b(?:named|called|matching|containing|like|starting with|with|grep) (\S+)(?: in .*name)?$/.exec(
    clues.text,
  )?.[1];
  const match =
    newNames[0] ?? (resource === 'pool' ? named.tier[0] : candidates.find((word) => word.toLowerCase() === like));
  return [[commandFor(resource, 'list')?.name ?? `${resource} show`, { match }]];
}

export const QUESTION_RULES: GuessRule[] = [
  [
    anyOf('what can you|what do you do|what commands|commands$|how does this work|hi|hello|hey|thanks|menu'),
    ({ words, text }) => [(words.length < 4 || /^(what (can you|do you|commands)|how does)/.test(text)) && ['help']],
  ],
  [
    anyOf(
      '(am i|i am) (allowed|an?|able)|my (roles?|rights|permissions?|access)|who am i|what can i do|do i have (access|permission)|(permissions?|rights|roles?|access) (do )?i have',
    ),
    () => [['whoami']],
  ],
  [anyOf('who .*<share>|(permissions?|acls?) .*<share>'), () => [['share-access list']]],
  [
    anyOf('who (has|have|can|are|is) .*(access|admins?|approve|approvers?|roles?|linked)|admins|approvers'),
    (clues) => [!namesOneThing(clues) && ['access list']],
  ],
  [anyOf('compare|diff|same'), ({ named }) => named.server.map((server) => ['server volumes', { server }])],
  [ANY_TEXT, ({ path }) => [path !== undefined && ['find', { text: path }]]],
  [anyOf('locks?|locked|protected'), (clues) => [!has(clues.named.volume) && ['volume list', { locked: 'true' }]]],
  [anyOf('freezes?|frozen'), () => [['status']]],
  [anyOf('showmount|exportfs'), () => [['export list']]],
  [anyOf('smbclient'), () => [['share list']]],
  [anyOf('(alert|alarm)s? .*history|history .*(alert|alarm)s?'), () => [['alert list']]],
  [anyOf('(did|have) i'), () => [['change list', { mine: 'true' }]]],
  [anyOf('(job|task)s? (history|log)'), () => [['job list']]],
  [anyOf('scheduled'), () => [['change list', { state: 'scheduled' }]]],
  [anyOf('silenced|silences|muted|snoozed'), () => [['alert silences']]],
  [
    anyOf('subscribed to|subscriptions|channels?'),
    ({ resources }) => [!resources.includes('pool') && ['alert subscriptions']],
  ],
  [
    anyOf(
      'who( \\w+){0,2} (\\w+ed|did|made|grew|took)|when (was|did)|audit|history|what( \\w+){0,2} (changed|happened|did|done)|activity|changes? (to|on) <\\w+>',
    ),
    ({ named, newNames, text }) => {
      const [resource] = [named.volume, named.server, named.pool, named.share, named.export, newNames].flat();
      const deed = resource
        ? undefined
        : /\b(delet|creat|detach|attach|expand|renam|retir)(ed|es|ions)\b/.exec(text)?.[1];
      return [['audit list', { until: undefined, resource, match: deed?.replace(/(let|eat|nam|tir)$/, '$1e') }]];
    },
  ],
  [
    anyOf('approvals?|approve|sign-?off|review'),
    ({ text }) => [['change list', { state: /\bmy (request|change)/.test(text) ? undefined : 'awaiting approval' }]],
  ],
  [anyOf('my( \\w+)? (requests?|changes?)|did my(?! job)'), () => [['change list', { mine: 'true' }]]],
  [anyOf('jobs?|tasks?'), ({ text }) => [['job list', /\b(fail|error)/.test(text) ? { status: 'failed' } : {}]]],
  [
    anyOf('recycle bin|retired|trash|to be deleted|(pending|awaiting) delet\\w+|deleted (volumes|luns)'),
    () => [['volume list', { retired: 'true' }]],
  ],
  [anyOf('pending|waiting|queued|outstanding'), () => [['change list', { state: 'pending' }]]],
  [
    anyOf('(what|anything)( is)?( still)? running|in progress|in flight'),
    () => [
      ['job list', { status: 'running' }],
      ['change list', { state: 'pending' }],
    ],
  ],
  [
    anyOf('(single|one)[ -]path\\w*|paths?|multipath\\w*|mpio|redundan\\w+|mismatch\\w*'),
    (clues) => [has(clues.named.server) && ['server volumes'], !namesOneThing(clues) && ['server check']],
  ],
  [
    anyOf('run(s|ning)? out|fill(s|ing)?( up)?|(be|until|till) .*full|forecast|trend\\w*|growth|growing|how long'),
    ({ named }) =>
      has(named.pool) ? named.pool.map((pool) => ['capacity forecast', { pool }]) : [['capacity report']],
  ],
  [
    anyOf('reclaim\\w*|orphan\\w*|unused|wast\\w+|clean(ed)? ?up|free up|can (i|we) delete|stale'),
    (clues) => [!namesOneThing(clues) && ['capacity reclaim']],
  ],
  [
    anyOf(
      "un(mapped|attached|assigned|presented)|(not|aren't|isn't) (mapped|attached|presented|assigned|in use)|(no|without an?) (host|server)s?",
    ),
    (clues) => [!namesOneThing(clues) && ['volume list', { unattached: 'true' }]],
  ],
  [
    anyOf(
      '(fail|bad|dead|broken|fault|degraded)\\w* .*(disk|drive)s?|(disk|drive)s? .*(fail|bad|dead|broken|fault)\\w*',
    ),
    () => [['alert list', { kind: 'hardware' }], ['disk list']],
  ],
  [
    anyOf('(port|link)s? .*(down|offline|fail\\w*)|(down|offline|fail\\w*) .*(port|link)s?'),
    () => [['alert list', { kind: 'hardware' }], ['port list']],
  ],
  [
    anyOf('spares?|spare (disk|drive)s?'),
    ({ resources }) => [!resources.includes('capacity') && ['disk list', { match: 'spare' }]],
  ],
  [anyOf('(bot|hid|you) .*(up|down|alive|working|connected|reachable|there)|ping'), () => [['status']]],
  [
    anyOf(
      'alert\\w*|alarms?|warnings?|criticals?|firing|broken|wrong|faults?|failures?|failed|problems?|issues?|errors?|health\\w*|ok|okay|on fire|red|hardware|fans?|batter(y|ies)|power',
    ),
    (clues) => [![clues.named.server, clues.named.pool].some(has) && !namesOneThing(clues) && ['alert list']],
  ],
  [
    anyOf('host ?groups?|(?<!time )zon(es?|ing)|lun (masking|security)'),
    ({ named }) => [[has(named.server) ? 'server volumes' : 'port list']],
  ],
  [
    anyOf('firmware|microcode|serial|model|version'),
    ({ named }) => [[has(named.system) ? 'system show' : 'system list']],
  ],
  [anyOf('ntp|time ?zone|what time'), () => [['clock show']]],
  [
    anyOf('big(gest)?|large(st|r)?|bigger|top|small(est)?|by size|fullest|(over|above|than) \\d\\w+b?'),
    ({ resources, text }) => [
      resources[0] === 'volume' && ['volume list', { sort: /\b(full|used|us(ing|age))/.test(text) ? 'used' : 'size' }],
    ],
  ],
  [ANY_TEXT, ({ wwpns, addresses }) => [...wwpns, ...addresses].map((text) => ['find', { text }])],
  [
    anyOf('lun'),
    ({ lun, named }) => [lun !== undefined && has(named.server) && ['find', { text: `${named.server[0]} lun ${lun}` }]],
  ],
  [
    anyOf(
      'free|space|room|capacity|full(est)?|df|left|available|usage|used|utili[sz]\\w+|(over-?)?(subscri|provision|commit)\\w+|how much|headroom',
    ),
    (clues) => {
      const { named, resources, text } = clues;
      if (namesOneThing(clues) || has(named.pool)) return showNamed(clues);
      if (has(named.server)) return [['server volumes']];
      if (resources.includes('tier')) return [['pool list', { match: named.tier[0], sort: 'tier' }]];
      if (/\breport\b/.test(text)) return [['capacity report']];
      if (resources.some((each) => !['capacity', 'pool', 'system', 'tier'].includes(each))) return [];
      return [
        ['pool list', { match: named.tier[0] }],
        /\b(total|overall|arrays?|systems?)\b/.test(text) ? ['system list'] : ['capacity report'],
      ];
    },
  ],
  [anyOf('^drives$'), () => [['disk list'], ['drive list']]],
  [ANY_TEXT, listSpokenOf],
  [
    anyOf('on <server>|mapped|attached|presented|assigned|sees?|using|uses?|storage|disks|has|have'),
    (clues) => [
      !namesOneThing(clues) &&
        !/\b(wwp?ns?|hbas?|ip|os)\b/.test(clues.text) &&
        has(clues.named.server) && ['server volumes'],
    ],
  ],
  [anyOf('(what|anything|everything) .*(in|on) <pool>'), () => [['volume list']]],
  [ANY_TEXT, showNamed],
  [anyOf('wwp?ns?|hbas?'), () => [['server list'], ['port list']]],
  [ANY_TEXT, ({ newNames }) => newNames.map((text) => ['find', { text }])],
];
