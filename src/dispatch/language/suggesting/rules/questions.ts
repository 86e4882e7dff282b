import { hasWildcard } from '../../../../text/wildcards.ts';
import { commandWithResourceAndVerb } from '../../command-words.ts';
import { isCourtesyWord } from '../../vocabulary.ts';
import type { AnalysedSentence } from '../analysed-sentence.ts';
import { ANY_TEXT_PATTERN, type GuessedCommand, type GuessRule, isNonEmpty, wholeWordPattern } from '../guess.ts';
import { GUESSABLE_RESOURCE_KINDS } from '../resource-names.ts';

// Sentences that ask to be shown something. The first rule that gives a guess wins.

/** Each thing that is named, the most particular first. */
const showNamed = ({ named }: AnalysedSentence): GuessedCommand[] =>
  named.volume.some(hasWildcard)
    ? [['volume list', { match: named.volume[0] }]]
    : GUESSABLE_RESOURCE_KINDS.toReversed()
        .filter((kind) => kind !== 'tier' && isNonEmpty(named[kind]))
        .slice(0, 1)
        .flatMap((kind) =>
          named[kind].map((name): GuessedCommand => [`${kind} show`, { [kind === 'file-pool' ? 'pool' : kind]: name }]),
        );

const namesOneThing = ({ named }: AnalysedSentence): boolean =>
  [named.volume, named.filesystem, named.share, named.export].some(isNonEmpty);

/** The list of what it speaks of, narrowed by what it names. */
function listSpokenOf(sentence: AnalysedSentence): GuessedCommand[] {
  const { resources, named, newNames, candidates } = sentence;
  const listed = resources.filter(
    (each) => commandWithResourceAndVerb(each, 'list') ?? commandWithResourceAndVerb(each, 'show'),
  );
  // In "export volumes to csv", export is the verb.
  const unnamed = listed.filter((each) => !isNonEmpty(named[each as keyof typeof named] ?? []));
  const resource = (sentence.text.startsWith('export ') && unnamed[1]) || unnamed[0];
  if (!resource || namesOneThing(sentence) || isNonEmpty(named.port)) return [];
  if (['volume', 'disk'].includes(resource) && isNonEmpty(named.server))
    return named.server.map((server) => ['server volumes', { server }]);
  if (['port', 'system'].includes(resource) && isNonEmpty(named.server)) return [['server volumes']];
  const like = /\b(?:named|called|matching|containing|like|starting with|with|grep) (\S+)(?: in .*name)?$/.exec(
    sentence.text,
  )?.[1];
  const match =
    newNames[0] ?? (resource === 'pool' ? named.tier[0] : candidates.find((word) => word.toLowerCase() === like));
  return [[commandWithResourceAndVerb(resource, 'list')?.name ?? `${resource} show`, { match }]];
}

const isGreeting = (words: string[]): boolean =>
  words.every((word) => isCourtesyWord(word) || /^(there|you|all|hidbot|bot)$/i.test(word));

export const QUESTION_GUESS_RULES: GuessRule[] = [
  [ANY_TEXT_PATTERN, ({ words }) => [words.length < 4 && isGreeting(words) && ['help']]],
  [
    wholeWordPattern('what can you|what do you do|what commands|commands$|how does this work|menu'),
    ({ words, text }) => [(words.length < 4 || /^(what (can you|do you|commands)|how does)/.test(text)) && ['help']],
  ],
  [
    wholeWordPattern(
      '(am i|i am) (allowed|an?|able)|my (roles?|rights|permissions?|access)|who am i|what can i do|do i have (access|permission)|(permissions?|rights|roles?|access) (do )?i have',
    ),
    () => [['whoami']],
  ],
  [wholeWordPattern('who .*<share>|(permissions?|acls?) .*<share>'), () => [['share-access list']]],
  [
    wholeWordPattern('who (has|have|can|are|is) .*(access|admins?|approve|approvers?|roles?|linked)|admins|approvers'),
    (sentence) => [!namesOneThing(sentence) && ['access list']],
  ],
  [wholeWordPattern('compare|diff|same'), ({ named }) => named.server.map((server) => ['server volumes', { server }])],
  [ANY_TEXT_PATTERN, ({ path }) => [path !== undefined && ['find', { text: path }]]],
  [
    wholeWordPattern('locks?|locked|protected'),
    (sentence) => [!isNonEmpty(sentence.named.volume) && ['volume list', { locked: 'true' }]],
  ],
  [wholeWordPattern('freezes?|frozen'), () => [['status']]],
  [wholeWordPattern('showmount|exportfs'), () => [['export list']]],
  [wholeWordPattern('smbclient'), () => [['share list']]],
  [wholeWordPattern('(alert|alarm)s? .*history|history .*(alert|alarm)s?'), () => [['alert list']]],
  [wholeWordPattern('(did|have) i'), () => [['change list', { mine: 'true' }]]],
  [wholeWordPattern('(job|task)s? (history|log)'), () => [['job list']]],
  [wholeWordPattern('scheduled'), () => [['change list', { state: 'scheduled' }]]],
  [wholeWordPattern('silenced|silences|muted|snoozed'), () => [['alert silences']]],
  [
    wholeWordPattern('subscribed to|subscriptions|channels?'),
    ({ resources }) => [!resources.includes('pool') && ['alert subscriptions']],
  ],
  [
    wholeWordPattern(
      'who( \\w+){0,2} (\\w+ed|did|made|grew|took)|when (was|did)|audit|history|what( \\w+){0,2} (changed|happened|did|done)|activity|changes? (to|on) <\\w+>',
    ),
    ({ named, newNames, text }) => {
      const [resource] = [named.volume, named.server, named.pool, named.share, named.export, newNames].flat();
      const action = resource
        ? undefined
        : /\b(delet|creat|detach|attach|expand|renam|retir)(ed|es|ions)\b/.exec(text)?.[1];
      return [['audit list', { until: undefined, resource, match: action?.replace(/(let|eat|nam|tir)$/, '$1e') }]];
    },
  ],
  [
    wholeWordPattern('approvals?|approve|sign-?off|review'),
    ({ text }) => [['change list', { state: /\bmy (request|change)/.test(text) ? undefined : 'awaiting approval' }]],
  ],
  [wholeWordPattern('my( \\w+)? (requests?|changes?)|did my(?! job)'), () => [['change list', { mine: 'true' }]]],
  [
    wholeWordPattern('jobs?|tasks?'),
    ({ text }) => [['job list', /\b(fail|error)/.test(text) ? { status: 'failed' } : {}]],
  ],
  [
    wholeWordPattern('recycle bin|retired|trash|to be deleted|(pending|awaiting) delet\\w+|deleted (volumes|luns)'),
    () => [['volume list', { retired: 'true' }]],
  ],
  [wholeWordPattern('pending|waiting|queued|outstanding'), () => [['change list', { state: 'pending' }]]],
  [
    wholeWordPattern('(what|anything)( is)?( still)? running|in progress|in flight'),
    () => [
      ['job list', { status: 'running' }],
      ['change list', { state: 'pending' }],
    ],
  ],
  [
    wholeWordPattern('(single|one)[ -]path\\w*|paths?|multipath\\w*|mpio|redundan\\w+|mismatch\\w*'),
    (sentence) => [
      isNonEmpty(sentence.named.server) && ['server volumes'],
      !namesOneThing(sentence) && ['server check'],
    ],
  ],
  [
    wholeWordPattern(
      'run(s|ning)? out|fill(s|ing)?( up)?|(be|until|till) .*full|forecast|trend\\w*|growth|growing|how long',
    ),
    ({ named }) =>
      isNonEmpty(named.pool) ? named.pool.map((pool) => ['capacity forecast', { pool }]) : [['capacity report']],
  ],
  [
    wholeWordPattern('reclaim\\w*|orphan\\w*|unused|wast\\w+|clean(ed)? ?up|free up|can (i|we) delete|stale'),
    (sentence) => [!namesOneThing(sentence) && ['capacity reclaim']],
  ],
  [
    wholeWordPattern(
      "un(mapped|attached|assigned|presented)|(not|aren't|isn't) (mapped|attached|presented|assigned|in use)|(no|without an?) (host|server)s?",
    ),
    (sentence) => [!namesOneThing(sentence) && ['volume list', { unattached: 'true' }]],
  ],
  [
    wholeWordPattern(
      '(fail|bad|dead|broken|fault|degraded)\\w* .*(disk|drive)s?|(disk|drive)s? .*(fail|bad|dead|broken|fault)\\w*',
    ),
    () => [['alert list', { kind: 'hardware' }], ['disk list']],
  ],
  [
    wholeWordPattern('(port|link)s? .*(down|offline|fail\\w*)|(down|offline|fail\\w*) .*(port|link)s?'),
    () => [['alert list', { kind: 'hardware' }], ['port list']],
  ],
  [
    wholeWordPattern('spares?|spare (disk|drive)s?'),
    ({ resources }) => [!resources.includes('capacity') && ['disk list', { match: 'spare' }]],
  ],
  [wholeWordPattern('(bot|hid|you) .*(up|down|alive|working|connected|reachable|there)|ping'), () => [['status']]],
  [
    wholeWordPattern(
      'alert\\w*|alarms?|warnings?|criticals?|firing|broken|wrong|faults?|failures?|failed|problems?|issues?|errors?|health\\w*|ok|okay|on fire|red|hardware|fans?|batter(y|ies)|power',
    ),
    (sentence) => [
      ![sentence.named.server, sentence.named.pool].some(isNonEmpty) && !namesOneThing(sentence) && ['alert list'],
    ],
  ],
  [
    wholeWordPattern('host ?groups?|(?<!time )zon(es?|ing)|lun (masking|security)'),
    ({ named }) => [[isNonEmpty(named.server) ? 'server volumes' : 'port list']],
  ],
  [
    wholeWordPattern('firmware|microcode|serial|model|version'),
    ({ named }) => [[isNonEmpty(named.system) ? 'system show' : 'system list']],
  ],
  [wholeWordPattern('ntp|time ?zone|what time'), () => [['clock show']]],
  [
    wholeWordPattern('big(gest)?|large(st|r)?|bigger|top|small(est)?|by size|fullest|(over|above|than) \\d\\w+b?'),
    ({ resources, text }) => [
      resources[0] === 'volume' && ['volume list', { sort: /\b(full|used|us(ing|age))/.test(text) ? 'used' : 'size' }],
    ],
  ],
  [ANY_TEXT_PATTERN, ({ wwpns, addresses }) => [...wwpns, ...addresses].map((text) => ['find', { text }])],
  [
    wholeWordPattern('lun'),
    ({ lun, named }) => [
      lun !== undefined && isNonEmpty(named.server) && ['find', { text: `${named.server[0]} lun ${lun}` }],
    ],
  ],
  [
    wholeWordPattern(
      'free|space|room|capacity|full(est)?|df|left|available|usage|used|utili[sz]\\w+|(over-?)?(subscri|provision|commit)\\w+|how much|headroom',
    ),
    (sentence) => {
      const { named, resources, text } = sentence;
      if (namesOneThing(sentence) || isNonEmpty(named.pool)) return showNamed(sentence);
      if (isNonEmpty(named.server)) return [['server volumes']];
      if (resources.includes('tier')) return [['pool list', { match: named.tier[0], sort: 'tier' }]];
      if (/\breport\b/.test(text)) return [['capacity report']];
      if (resources.some((each) => !['capacity', 'pool', 'system', 'tier'].includes(each))) return [];
      return [
        ['pool list', { match: named.tier[0] }],
        /\b(total|overall|arrays?|systems?)\b/.test(text) ? ['system list'] : ['capacity report'],
      ];
    },
  ],
  [wholeWordPattern('^drives$'), () => [['disk list'], ['drive list']]],
  [ANY_TEXT_PATTERN, listSpokenOf],
  [
    wholeWordPattern('on <server>|mapped|attached|presented|assigned|sees?|using|uses?|storage|disks|has|have'),
    (sentence) => [
      !namesOneThing(sentence) &&
        !/\b(wwp?ns?|hbas?|ip|os)\b/.test(sentence.text) &&
        isNonEmpty(sentence.named.server) && ['server volumes'],
    ],
  ],
  [wholeWordPattern('(what|anything|everything) .*(in|on) <pool>'), () => [['volume list']]],
  [ANY_TEXT_PATTERN, showNamed],
  [wholeWordPattern('wwp?ns?|hbas?'), () => [['server list'], ['port list']]],
  [ANY_TEXT_PATTERN, ({ newNames }) => newNames.map((text) => ['find', { text }])],
];
