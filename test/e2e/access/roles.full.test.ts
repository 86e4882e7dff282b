import { expect, test } from 'vitest';
import type { CommandArgs } from '../../../src/changes/plan.ts';
import { type Command, hasRequiredArgs } from '../../../src/command-kit/declaration.ts';
import { flagNameOf } from '../../../src/command-kit/fields/field.ts';
import { ALL_COMMANDS } from '../../../src/dispatch/catalogue.ts';
import { parseCommandLine } from '../../../src/dispatch/language/parse.ts';
import type { Message, Modal, Person } from '../../../src/sandbox/slack/stand-in.ts';
import type { Example } from '../../support/examples/example.ts';
import { EXAMPLES } from '../../support/examples/index.ts';
import { startWorld, textOf, type World } from '../../support/world.ts';

const KINDS = ['storage', 'system', 'security', 'requester', 'unlinked', 'guest'] as const;
type Kind = (typeof KINDS)[number];

const LINKS = { storage: 'san-ops', system: 'san-platform', security: 'san-security', requester: undefined };
const REFUSED = /Only a [\w ,]+ (Administrator|user) can|You are not linked to a HID role|your account is a guest/;

// Who may stop a change depends on that change, and is tested with the stops.
const WRITING = ALL_COMMANDS.filter(({ kind, name }) => kind !== 'read' && !name.startsWith('change '));

/** One person of each kind. All start with every role, so that each can get hold of a form and a plan. */
async function addOnePersonOfEachKind({ slack, storeLinks, pass, first, second }: World) {
  const personOfEachKind = KINDS.map((kind) => ({ kind, person: slack.addPerson({ name: `${kind}-person` }) }));
  const people = personOfEachKind.map(({ person }) => person);
  const teams = Object.entries(LINKS).map(([kind, link]) => ({
    kind,
    link,
    team: slack.addUserGroup({ handle: `${kind}-team`, members: [first, second, ...people] }),
  }));
  await storeLinks(
    teams.map(({ team, link }) => ({
      subject: { kind: 'user group', id: team.id, name: `@${team.handle}` },
      group: link,
    })),
  );

  return {
    personOfEachKind,
    /** Leaves each with the role of their kind alone. The guest stays in every team. */
    async narrow() {
      for (const { kind, team } of teams) {
        const staying = personOfEachKind.filter((each) => each.kind === kind || each.kind === 'guest');
        team.members = [first, ...staying.map(({ person }) => person)];
      }
      for (const { kind, person } of personOfEachKind) person.profile.guest = kind === 'guest';
      await pass(31);
    },
  };
}

/** The example less one argument, which opens its form, and how to put that argument in. Some commands have no form. */
function formOf(command: Command, line: string) {
  const parsed = parseCommandLine(line);
  const args: CommandArgs = parsed.kind === 'command' ? parsed.args : {};
  // Without its subject, an update's form would take two submissions to reach the plan.
  const subject = (command.kind === 'change' && command.prefill?.subject) || [];
  const needed = Object.entries(command.fields).filter(
    ([name]) => !subject.includes(name) && !hasRequiredArgs(command, { ...args, [name]: [] }),
  );
  if (needed.length === 0) return undefined;
  const [name, field] =
    needed.find(([, { control }]) => control.kind === 'text') ??
    needed.find(([, { control }]) => control.kind === 'lookup' || control.kind === 'choice') ??
    expect.unreachable(`The form of ${command.name} has no input that this test can fill.`);
  const flags = Object.entries(args).flatMap(([each, words]) =>
    each === name
      ? []
      : command.fields[each]?.takes === 'nothing'
        ? flagNameOf(each)
        : `${flagNameOf(each)} "${words.join()}"`,
  );
  const words = args[name] ?? [];
  return {
    line: ['/hid', command.name, ...flags].join(' '),
    lookups: Object.values(command.fields).filter(({ control }) => control.kind === 'lookup'),
    complete: (modal: Modal) =>
      field.control.kind === 'text'
        ? modal.fill(field.label, words.join())
        : modal.choose(field.label, ...words.map((word) => word.replace(/^(@|secret:)/, ''))),
  };
}

const shown = (person: Person, answer?: Message): string => textOf(answer ?? (person.modal as Modal));

test('every command that changes something has an example, and every example a command', () => {
  expect(Object.keys(EXAMPLES).sort()).toEqual(WRITING.map(({ name }) => name).sort());
});

test.each(WRITING)('$name is open to exactly the right people, by command, form and button', async (command) => {
  const example: Example = EXAMPLES[command.name] ?? expect.unreachable(`Add ${command.name} to the examples.`);
  const { roles, risk, selfService, setUp } = example;
  const world = await startWorld({
    linked: false,
    settings: {
      // As many approvals as there are roles, so that each role's holder gets a turn.
      HIDBOT_APPROVALS: String(roles.length),
      HIDBOT_ALERT_INTERVAL: '1d',
    },
  });
  const { type, click, pass, hid, first } = world;
  const { personOfEachKind, narrow } = await addOnePersonOfEachKind(world);
  await setUp?.(world);

  const line = `/hid ${command.name} ${example.args}`;
  const form = formOf(command, line.slice('/hid '.length));
  const askers: Kind[] = selfService ? [...roles, 'requester'] : roles;
  const plans = new Map<Person, Message>();
  for (const { person } of personOfEachKind) {
    if (risk !== 'action') plans.set(person, await type(person, line));
    if (form) await form.complete(await world.form(person, form.line));
  }
  const opener = personOfEachKind[0]?.person.modal;
  if (opener && textOf(opener).includes('[ Advanced ]')) await opener.click('Advanced');
  await world.clock.settle();
  await narrow();
  const [writes, cards] = [hid.writes().length, world.cards().length];

  /** Everyone tries. Those allowed must be shown `success`, and the rest must be told that it is not for them. */
  async function only(
    allowed: Kind[],
    route: string,
    success: (kind: Kind) => RegExp,
    attempt: (person: Person) => Promise<string>,
  ) {
    // The refused go first, while there is still something to do.
    for (const { kind, person } of personOfEachKind.toSorted(
      (a, b) => +allowed.includes(a.kind) - +allowed.includes(b.kind),
    )) {
      expect(await attempt(person), `${route}, as ${kind}`).toMatch(allowed.includes(kind) ? success(kind) : REFUSED);
      if (risk === 'action' && allowed.includes(kind)) await setUp?.(world);
    }
  }
  const needsApproval = (kind: Kind) => risk === 'guarded' || kind === 'requester';
  const planOrResult = (kind: Kind) =>
    risk === 'action'
      ? /^(?!.*(⚠️|Plan: ))/s
      : needsApproval(kind)
        ? /Plan: .*Needs: \d approvals? from/s
        : /Plan: (?!.*Needs: )/s;

  if (form) {
    for (const { label } of form.lookups
      .filter(({ label }) => personOfEachKind[0]?.person.modal?.inputs.includes(label))
      .slice(0, 1)) {
      const offered: Kind[] = [];
      for (const { kind, person } of personOfEachKind)
        if ((await person.modal?.search(label, ''))?.length) offered.push(kind);
      expect(offered, `looking up ${label}`).toEqual(KINDS.filter((kind) => askers.includes(kind)));
    }
    await only(askers, 'submitting', planOrResult, async (person) => {
      await person.modal?.submit();
      const text = shown(person);
      await person.modal?.close();
      await world.clock.settle();
      return text;
    });
    await only(
      askers,
      'opening the form',
      () => /\[ (Show plan|Submit) \]$/,
      async (person) => shown(person, await type(person, form.line)),
    );
  }
  await only(askers, 'typing', planOrResult, (person) => world.ask(person, line));
  expect(hid.writes()).toHaveLength(writes);
  if (risk === 'action') return;
  expect(world.cards()).toHaveLength(cards);

  if (risk === 'guarded' || selfService) {
    const requester = personOfEachKind.find(({ kind }) => kind === 'requester')?.person as Person;
    const card = await world.request(risk === 'guarded' ? first : requester, line);
    await only(
      roles,
      'approving',
      (kind) => new RegExp(`Approved by: .*${kind}-person`),
      async (person) => {
        expect([card.text, hid.writes().length]).toEqual([expect.stringMatching(/^Awaiting approval/), writes]);
        const refusal = await click(person, card, 'Approve');
        if (!refusal) await pass();
        return textOf(refusal ?? card);
      },
    );
  }
  // The requester's plan dates from when they held the role, and so would need no approval.
  await only(
    roles,
    'confirming',
    () => (risk === 'guarded' ? /^Sent for approval/ : /^Confirmed/),
    async (person) => textOf(await click(person, plans.get(person) as Message, 'Confirm')),
  );
  await pass();
  if (example.waits) await world.skip(example.waits).then(() => pass());
  expect(textOf(world.cards()[cards] as Message)).toContain('Succeeded');
});
