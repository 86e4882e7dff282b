import { expect } from 'vitest';
import type { ReceivedRequest } from '../../../src/sandbox/hid/api/listener.ts';
import type { Person } from '../../../src/sandbox/slack/stand-in.ts';
import { textOf, type World } from '../world.ts';

interface Stop {
  name: string;
  forbids(write: ReceivedRequest): boolean;
  /** The part of HID's record of writes that arrived while it was in force. */
  from: number;
  to?: number;
}

/**
 * Checks that no call begins after the stop that forbids it was confirmed. A stop is confirmed when Slack shows its
 * answer, and a call begins when HID receives it. There is no allowance: whenever the model makes a stop, the bot is at
 * rest or waiting for HID.
 */
export function watchStops({ hid, slack }: World) {
  const stops: Stop[] = [];
  return {
    /** Makes a stop and waits for its answer, without waiting for the bot to come to rest. */
    async confirm(name: string, person: Person, action: () => Promise<unknown>, forbids: Stop['forbids']) {
      const before = new Map(person.ephemerals.map((message) => [message, message.edits]));
      const answered = slack.waitFor(() => person.ephemerals.findLast((each) => before.get(each) !== each.edits), name);
      const recorded = answered.then(() => stops.push({ name, forbids, from: hid.writes().length }));
      await Promise.all([action(), recorded]);
      expect(textOf(await answered), name).toMatch(/^\W*(Confirmed|Unlinked|Stopped)/);
    },

    /** To be called just before the stops of this name are undone or run out. */
    lift(name: string) {
      for (const stop of stops) if (stop.name === name) stop.to ??= hid.writes().length;
    },

    check() {
      const writes = hid.writes();
      const late = stops.flatMap(({ name, forbids, from, to }) =>
        writes
          .slice(from, to)
          .filter(forbids)
          .map(({ method, path }) => `${method} ${path} after the ${name}`),
      );
      expect(late, 'calls that began after a stop').toEqual([]);
    },
  };
}
