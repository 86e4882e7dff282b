import type { Channel, Person, SlackStandIn } from '../slack/stand-in.ts';

/** Something outside Slack that the visitor can break, and mend. */
export interface SimulatedFault {
  breakLabel: string;
  mendLabel: string;
  /** Makes it happen, and returns the way to undo it. */
  cause(): () => void;
}

export interface SuggestedCommand {
  /** What choosing it puts in the command box. */
  line: string;
  usage: string;
  summary: string;
}

/** All that the page is told about the demo. */
export interface DemoSetup {
  slack: SlackStandIn;
  personas: { person: Person; role: string }[];
  channels: Channel[];
  suggestions: SuggestedCommand[];
  faults: SimulatedFault[];
  /** While set, visitors can only watch, and this says why. */
  hold: string | undefined;
}

export interface DemoSession extends DemoSetup {
  broken: Map<SimulatedFault, () => void>;
}

export function requirePersonaById({ personas }: DemoSetup, id: string | null): Person {
  const persona = id ? personas.find(({ person }) => person.id === id) : personas[0];
  if (!persona) throw new Error('Nobody here has that id.');
  return persona.person;
}

type DemoWorkspace = Pick<DemoSetup, 'slack' | 'channels'>;

export const channelsVisibleTo = ({ slack, channels }: DemoWorkspace, person: Person): Channel[] => [
  ...channels,
  slack.dmWith(person),
];

/** Every message that the person can see, replies included, oldest first. */
export function messagesVisibleTo(setup: DemoWorkspace, person: Person) {
  const posts = channelsVisibleTo(setup, person).flatMap(setup.slack.messages);
  return [...posts, ...posts.flatMap(setup.slack.thread), ...person.ephemerals].sort((a, b) =>
    a.ts.localeCompare(b.ts),
  );
}
