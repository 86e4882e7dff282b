import { parseOperatingSystem } from '../../../features/block/servers/operating-systems.ts';
import { Refusal } from '../../../text/refusal.ts';
import { unquotedWord } from '../../../text/typed-text.ts';
import { unique } from '../../../text/words.ts';
import { matchLeadingResource } from '../command-words.ts';
import { COURTESY_WORDS, countLeadingCourtesy, resourceLooselyCalled } from '../vocabulary.ts';
import {
  GUESSABLE_RESOURCE_KINDS,
  type GuessableResourceKind,
  type ResourceNamesInSentence,
} from './resource-names.ts';
import type { SentenceWordsAndValues } from './sentence.ts';

/** All that is known about a sentence, from which a command is guessed. */
export interface AnalysedSentence extends SentenceWordsAndValues {
  /** The words that follow any courtesy, such as "could you please". */
  request: string[];
  /** The request in lower case, with each name replaced by its kind, as in "map <volume> to <server>". */
  text: string;
  named: Record<GuessableResourceKind, string[]>;
  /** Words that are spelled as names, but that HID does not know. */
  newNames: string[];
  /** The resources that it speaks of, in order. */
  resources: string[];
  operatingSystem: { word: string; name: string } | undefined;
}

export function resourcesIn(words: string[]): string[] {
  const found: string[] = [];
  for (let rest = words.map(unquotedWord); rest[0]; ) {
    const { text } = rest[0];
    const loose = resourceLooselyCalled(text);
    const mention = loose ? undefined : matchLeadingResource(rest);
    const resource = loose ?? mention?.resource ?? '';
    // In "nas filesystems" and "host ports", the second word is what is meant.
    if (resource && mention?.plural && found.at(-1)) found.pop();
    found.push(resource);
    rest = mention?.rest ?? rest.slice(1);
  }
  return unique(found).filter((each) => !['', 'find', 'whoami', 'status'].includes(each));
}

function operatingSystemIn(words: string[], named: AnalysedSentence['named']): AnalysedSentence['operatingSystem'] {
  const taken = Object.values(named).flat();
  for (const word of words.filter((each) => !taken.includes(each) && !/-\d/.test(each))) {
    try {
      // People who say VMware or Win mean today's host modes.
      return { word, name: parseOperatingSystem(word.replace(/^vmware$/i, 'esxi').replace(/^win$/i, 'windows')) };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return undefined;
}

export function analyseSentence(sentence: SentenceWordsAndValues, things: ResourceNamesInSentence): AnalysedSentence {
  const { words, nameLike } = sentence;
  const spokenOf = resourcesIn(words.map((word) => word.toLowerCase()));
  const kindOf = (word: string): GuessableResourceKind | undefined => {
    const kinds = GUESSABLE_RESOURCE_KINDS.filter((kind) => things[kind]?.includes(word));
    return kinds.find((kind) => spokenOf.includes(kind)) ?? kinds[0];
  };
  const newNames = nameLike.filter((word) => !kindOf(word));
  const placed = words.map((word) => {
    const kind = kindOf(word) ?? (newNames.includes(word) && 'name');
    return kind ? `<${kind}>` : word.toLowerCase();
  });
  const named = Object.fromEntries(
    GUESSABLE_RESOURCE_KINDS.map((kind) => [kind, unique(words.filter((word) => kindOf(word) === kind))]),
  ) as AnalysedSentence['named'];
  const courtesy = countLeadingCourtesy(placed);
  return {
    ...sentence,
    request: words.slice(courtesy),
    text: placed.slice(courtesy).join(' '),
    named,
    operatingSystem: operatingSystemIn(words, named),
    newNames,
    resources: resourcesIn(placed),
  };
}

/** The word that follows the first to fit a pattern, past any "the", "host" or the like. */
export function wordAfterPattern({ words }: AnalysedSentence, before: RegExp): string | undefined {
  const at = words.findIndex((word) => before.test(word));
  return at < 0 ? undefined : words.slice(at + 1).find((word) => !/^(the|as|hosts?|servers?|on)$/i.test(word));
}

/** What the sentence is about: the kinds of the things that it names, and then the resources that it speaks of. */
export function rankedResourceWords({ named, resources }: AnalysedSentence): string[] {
  const kinds = GUESSABLE_RESOURCE_KINDS.filter((kind) => named[kind].length > 0 && kind !== 'tier').reverse();
  // A pool or a system is more often where a thing is than the thing itself.
  const places = kinds.filter((kind) => kind === 'pool' || kind === 'system');
  const things = kinds.filter((kind) => !places.some((place) => place === kind));
  return [...things.filter((kind) => resources.includes(kind)), ...things, ...resources, ...places];
}

const NO_REASON = new RegExp(
  String.raw`^(from|against|so|now|ticket|alerts?|on|in|${COURTESY_WORDS})\b|\b(it|them)$`,
  'i',
);

/** The words after the last known name or time, with any ticket or reason that was given as one. */
export function reasonAtEndOfSentence({ words, text, reason }: AnalysedSentence): string | undefined {
  const isDetail =
    /^<(?!name)|^\d+([mhdw]|[ap]m|:\d\d)?$|^(min(ute)?|hour|hr|day|week)s?$|day$|^(tonight|tomorrow|weekend|[ap]m)$/;
  const last = text
    .split(' ')
    .toReversed()
    .findIndex((word) => isDetail.test(word));
  const after = last > 0 ? words.slice(-last).join(' ') : '';
  const saysWhy = !NO_REASON.test(after);
  return [saysWhy && after, reason].filter(Boolean).join(' ') || undefined;
}
