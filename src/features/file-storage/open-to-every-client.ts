import { type DocumentPart, warning } from '../../text/document.ts';
import { joinAsShortList } from '../../text/words.ts';

// HID's guide gives no syntax for a list of clients. It is read as hosts, each with its options in brackets.
export const CLIENT_ENTRY_PATTERN = /([^\s,;()]*)\(([^)]*)\)?|[^\s,;()]+/g;

/** No host before the options, only wildcards, the unspecified address, or a network with an empty mask. */
export const EVERY_HOST_PATTERN = /^$|^[*.:]+$|^0\.0\.0\.0$|\/(0+|0\.0\.0\.0|::)$/;

/** The options of each entry that lets any client in. An empty list lets them all in. */
function openEntries(clients: string): string[][] {
  const entries = [...clients.replace(/#.*/g, '').matchAll(CLIENT_ENTRY_PATTERN)];
  if (entries.length === 0) return [[]];
  return entries
    .filter(([entry, host = entry]) => EVERY_HOST_PATTERN.test(host))
    .map(([, , options = '']) =>
      options
        .toLowerCase()
        .replace(/[_-]/g, '')
        .split(/[\s,]+/),
    )
    .filter((options) => !options.includes('noaccess'));
}

/** A warning if the list lets any client connect, and otherwise nothing. */
export function openToEveryClientWarning(clients = ''): DocumentPart[] {
  const entries = openEntries(clients);
  if (entries.length === 0) return [];
  const has = (options: string[], ...spellings: string[]) => spellings.some((each) => options.includes(each));
  const writes = entries.some((options) => has(options, 'rw', 'readwrite'));
  const root = entries.some((options) => has(options, 'norootsquash', 'anonuid=0'));
  const readOnly = entries.every((options) => has(options, 'ro', 'readonly'));
  const rights = joinAsShortList([...(writes ? ['write access'] : []), ...(root ? ['root access'] : [])]);
  const unlimited = writes || readOnly ? '' : ' The list of clients does not limit them to reading.';
  return [warning(`It is open to every client${rights ? `, with ${rights}` : ''}.${unlimited}`)];
}
