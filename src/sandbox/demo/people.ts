import type { HidSimulator } from '../hid/simulator.ts';
import type { Person, SlackStandIn } from '../slack/stand-in.ts';

/** The people and the channel of the demo's workspace. People are named for their roles. */
export function addSamplePeopleAndChannel(slack: SlackStandIn) {
  return {
    security: slack.addPerson({ name: 'security-admin' }),
    first: slack.addPerson({ name: 'storage-admin-1' }),
    second: slack.addPerson({ name: 'storage-admin-2' }),
    unlinked: slack.addPerson({ name: 'unlinked' }),
    channel: slack.addChannel({ name: 'storage-ops' }),
  };
}

export type SimulatorsAndPeople = ReturnType<typeof addSamplePeopleAndChannel> & {
  hid: HidSimulator;
  slack: SlackStandIn;
};

export type DemoSimulatorsAndPeople = SimulatorsAndPeople & { requester: Person };

/** Those whom a visitor can act as, on the page and at the prompt. */
export const personasOf = ({ first, second, security, requester, unlinked }: DemoSimulatorsAndPeople) => [
  { person: first, role: 'Storage admin 1' },
  { person: second, role: 'Storage admin 2' },
  { person: security, role: 'Security admin' },
  { person: requester, role: 'Requester' },
  { person: unlinked, role: 'Someone unlinked' },
];
