import type { Channel, Person, SlackStandIn } from '../slack/stand-in.ts';

/** Something outside Slack that the visitor can break, and mend. */
export interface Mishap {
  breakLabel: string;
  mendLabel: string;
  /** Makes it happen, and returns the way to undo it. */
  cause(): () => void;
}

export interface Suggestion {
  /** What choosing it puts in the command box. */
  line: string;
  usage: string;
  summary: string;
}

/** All that the page is told about the demo. */
export interface Scene {
  slack: SlackStandIn;
  personas: { person: Person; role: string }[];
  channels: Channel[];
  suggestions: Suggestion[];
  mishaps: Mishap[];
  /** While set, visitors can only watch, and this says why. */
  hold: string | undefined;
}

export interface Visit extends Scene {
  broken: Map<Mishap, () => void>;
}

export function personIn({ personas }: Scene, id: string | null): Person {
  const persona = id ? personas.find(({ person }) => person.id === id) : personas[0];
  if (!persona) throw new Error('Nobody here has that id.');
  return persona.person;
}

export const channelsOf = ({ slack, channels }: Scene, person: Person): Channel[] => [
  ...channels,
  slack.dmWith(person),
];

/** Every message that the person can see, replies included, oldest first. */
export function messagesFor(scene: Scene, person: Person) {
  const posts = channelsOf(scene, person).flatMap(scene.slack.messages);
  return [...posts, ...posts.flatMap(scene.slack.thread), ...person.ephemerals].sort((a, b) =>
    a.ts.localeCompare(b.ts),
  );
}
