import { WEEKDAYS } from '../../../../text/times.ts';
import { anyWordForVerb } from '../../vocabulary.ts';
import { type AnalysedSentence, rankedResourceWords, reasonAtEndOfSentence } from '../analysed-sentence.ts';
import { type GuessedCommand, type GuessRule, isNonEmpty, wholeWordPattern } from '../guess.ts';

/** An alert is named by its id, or by what it is about. With nothing but a system named, it is the whole system's. */
function alertArgs({ named, newNames, text }: AnalysedSentence): GuessedCommand[1] {
  const part = /\b(fan|disk|battery|cache|memory|processor)\b/.exec(text)?.[1];
  const alert = named.pool[0] ?? named.port[0] ?? part ?? newNames.find((each) => /^[a-z\d]{7}$/.test(each));
  return alert ? { alert, system: undefined } : {};
}

/** As in "every monday at 9". */
function timetableIn({ text }: AnalysedSentence): string | undefined {
  const day =
    new RegExp(`\\b(${WEEKDAYS.join('|')})s?\\b`).exec(text)?.[1] ??
    (/\b(daily|(every|each) (day|morning))\b/.test(text) && 'daily');
  const [, hour, rest] = /\b(\d{1,2})(:\d\d(?: ?[ap]m)?| ?[ap]m)?\b/.exec(text) ?? [];
  return day ? `${day} ${hour ?? '09'}${rest ?? ':00'}` : undefined;
}

/** Requests about locks, alerts, freezes, pending changes and people. */
export const OPERATIONS_GUESS_RULES: GuessRule[] = [
  [
    wholeWordPattern('unlock|unprotect|(remove|lift|release|take off|clear) (the )?(lock|protection)'),
    () => [['volume unlock']],
  ],
  [
    wholeWordPattern(
      "lock|protect|(do not|don'?t|never|nobody|no one)( \\w+){0,3} (delete|touch|remove|detach|unmap)s?",
    ),
    () => [['volume lock']],
  ],
  [
    wholeWordPattern(
      'unfreeze|thaw|(lift|end|stop|cancel|remove|clear|turn off) .*freeze|freeze (is )?(off|over$|ended)',
    ),
    () => [['freeze off']],
  ],
  [
    wholeWordPattern('freeze(?! status)|(block|hold|stop|no|pause) (all )?(storage )?changes'),
    (sentence) => [['freeze on', { reason: reasonAtEndOfSentence(sentence) }]],
  ],
  [
    wholeWordPattern(
      `${anyWordForVerb('unsilence')}|(end|lift|remove|cancel|stop|clear) .*silences?|alerts .*back on|resume .*alerts`,
    ),
    (sentence) => [['alert unsilence', alertArgs(sentence)]],
  ],
  [
    wholeWordPattern(
      `${anyWordForVerb('silence')}|(in|into|under) maintenance|maintenance (mode|window)|(pause|stop|no|ignore) .*(alert|alarm)s? .*(for|until)`,
    ),
    (sentence) => [['alert silence', alertArgs(sentence)]],
  ],
  [
    wholeWordPattern('unsubscribe|(stop|no more|turn off|disable) .*(alert|alarm|notif)\\w*'),
    () => [['alert unsubscribe']],
  ],
  [
    wholeWordPattern(
      `${anyWordForVerb('acknowledge')}|(clear|dismiss) .*alerts?|stop paging|(i'?m|i am) (on|looking|handling)|on it$`,
    ),
    (sentence) => [['alert acknowledge', alertArgs(sentence)]],
  ],
  [wholeWordPattern('test (an? |the )?(alert|notif)\\w*'), () => [['alert test']]],
  [
    wholeWordPattern(
      '(every|each|daily|weekly|monthly|schedule) .*reports?|reports? .*(every|each|daily|weekly|monthly)',
    ),
    (sentence) => [['capacity schedule', { when: timetableIn(sentence) }]],
  ],
  [
    wholeWordPattern(
      'subscribe|notify|(alert|page|ping|tell|warn) (me|us|this channel) (when|if|about|on|of|for)|(send|post|route|turn on|enable|receive) .*(alert|alarm|notification|warning|critical)s',
    ),
    () => [['alert subscribe']],
  ],
  [wholeWordPattern('approve|reject'), () => [['change list', { state: 'awaiting approval' }]]],
  [wholeWordPattern(anyWordForVerb('cancel')), () => [['change list', { state: 'pending' }]]],
  [
    wholeWordPattern('(link|give|grant|add|make) .*(access|admin\\w*|role)'),
    (sentence) => [
      sentence.person !== undefined &&
        !isNonEmpty(rankedResourceWords(sentence).filter((each) => each !== 'access')) && [
          'access link',
          { who: `@${sentence.person}` },
        ],
    ],
  ],
];
