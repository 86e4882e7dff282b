import { anyWordForVerb, countLeadingCourtesy } from '../vocabulary.ts';

/** Things that people ask for in a sentence, and that no command does as they expect. */
const CAVEATS: [asked: RegExp, caveat: string][] = [
  [/\b(shrink|smaller|reduce)\b/i, 'No command makes storage smaller.'],
  [
    new RegExp(String.raw`\b(${anyWordForVerb('expand')})\b.*\b(fs|file ?system)\b`, 'i'),
    'No command makes a file system larger.',
  ],
  [/^(move|migrate)\b/i, 'No command moves a volume to another pool or system.'],
  [/\b(snapshot|clone)\b/i, 'Snapshots and clones can be set up only when a volume is created.'],
  [/\bhost ?groups?\b/i, 'No command lists host groups, but a port shows the servers on it.'],
  [
    /\b(per|by|each) (host|server)\b|\b(host|server)s with(out| no)\b/i,
    "No list totals storage by server, but the list of one server's volumes has its total.",
  ],
  [/^freeze\b/i, 'A freeze holds the changes on every system.'],
  [
    /\balerts?\b.*\bhistory\b|\b(past|old|resolved) alerts\b/i,
    'Alerts that have ended are only in the channels that got them.',
  ],
];

export function caveatForSentence(words: string[]): string | undefined {
  const request = words.slice(countLeadingCourtesy(words)).join(' ');
  return CAVEATS.find(([asked]) => asked.test(request))?.[1];
}
