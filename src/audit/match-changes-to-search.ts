import { z } from 'zod';
import { createNameContainsTest, isSameName } from '../text/words.ts';
import { keyAndIdOfResource } from './record.ts';

// What --match finds in a change besides its title. The rest of the stored request is the bot's own wording.

const withReason = z.object({ reason: z.string().catch('') }).catch({ reason: '' });

/** The reason in a stored request, or in the detail of an audit entry. */
export const requesterReasonInStoredJson = (stored: unknown): string => withReason.parse(stored).reason;

/** A claim on a name, as in "the server name db-9" or "the name ora_data1 on 410395". */
const CLAIMED_NAME = /^the (?:[\w ]+ )?name (.+?)(?: on \S+)?$/;
const OTHER_CLAIM = /^(?:the freeze$|the link of |LUN \d+ of server )/;

/**
 * A test of whether a text names one of a plan's resources and names, which the audit log keeps in one list. Part of
 * a name will do. A key or an id must be whole, or a ticket's digits would match every volume of some system.
 */
export function changeResourceMatcher(text: string): (members: string[]) => boolean {
  const holdsText = createNameContainsTest(text);
  return (members) => {
    const keys = new Set(members.flatMap(keyAndIdOfResource));
    if ([...keys].some((key) => isSameName(key, text))) return true;
    return members.some((member) => {
      if (keyAndIdOfResource(member).length > 0 && !CLAIMED_NAME.test(member)) return isSameName(member, text);
      return !keys.has(member) && !OTHER_CLAIM.test(member) && holdsText(CLAIMED_NAME.exec(member)?.[1] ?? member);
    });
  };
}
