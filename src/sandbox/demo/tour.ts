import assert from 'node:assert/strict';
import type { Message, Modal, Person } from '../slack/stand-in.ts';
import type { DemoSimulatorsAndPeople } from './people.ts';
import { printAction, printEvent, printForm, printHeading } from './transcript.ts';

/** Plays the main job as its people would. Each step waits for what Slack should show, and throws if it does not. */
export async function playTour({
  hid,
  slack,
  channel,
  security,
  first,
  second,
  requester,
}: DemoSimulatorsAndPeople): Promise<void> {
  const find = (messages: () => Message[], wanted: RegExp): Promise<Message> =>
    slack.waitFor(
      () => messages().findLast((message) => wanted.test(slack.textOf(message))),
      `a message like ${wanted}`,
    );
  const card = (wanted: RegExp) => find(() => slack.messages(channel), wanted);
  const type = async (person: Person, line: string, answer: RegExp): Promise<Message> => {
    printAction(person, `types  ${line}`);
    const earlier = person.ephemerals.length;
    await person.type(channel, line);
    return find(() => person.ephemerals.slice(earlier), answer);
  };
  const press = (person: Person, message: Message, label: string): Promise<unknown> => {
    printAction(person, `presses  [ ${label} ]`);
    return person.click(message, label);
  };
  const cleared = async (wanted: RegExp): Promise<void> => {
    const alert = await card(wanted);
    await find(() => slack.thread(alert), /Resolved|Cleared/);
  };
  const form = async (person: Person, wanted: RegExp): Promise<Modal> => {
    const modal = await slack.waitFor(
      () => (person.modal && wanted.test(slack.textOf(person.modal)) ? person.modal : undefined),
      `a form like ${wanted}`,
    );
    printForm(person, slack.textOf(modal));
    return modal;
  };

  printHeading('1. Link two storage administrators, and a requester');
  await type(security, `/hid access link @${first.name} san-ops`, /Done: Link storage-admin-1/);
  await type(security, `/hid access link @${second.name} san-ops`, /Done: Link storage-admin-2/);
  await type(security, `/hid access link @${requester.name} --requester`, /Done: Link requester/);

  printHeading('2. List the pools');
  await type(first, '/hid pool list', /gold-1/);

  printHeading('3. Create two volumes and attach them');
  const create = '/hid volume create ora_data --size 500GiB --count 2 --tier Gold --attach db-1,db-2 --unify-luns';
  await press(first, await type(first, create, /Plan: Create/), 'Confirm');
  const created = await card(/Succeeded: Create/);
  await find(() => slack.thread(created), /ora_data2.*db-2/);
  assert.ok(hid.volume('ora_data2'), 'HID should have ora_data2');

  printHeading('4. Delete a volume, which takes a second administrator');
  await press(first, await type(first, '/hid volume delete ora_old --reason "migrated"', /Plan: Delete/), 'Confirm');
  const request = await card(/Awaiting approval: Delete/);
  await press(first, request, 'Approve');
  await find(() => first.ephemerals, /cannot approve your own request/);
  assert.ok(hid.volume('ora_old'), 'ora_old should outlive a self-approval');
  await press(second, request, 'Approve');
  await card(/Succeeded: Delete/);
  await find(() => slack.thread(request), /Done in/);
  assert.equal(hid.volume('ora_old'), undefined, 'ora_old should be gone from HID');

  printHeading('5. Retire a volume, and recover it');
  const paths = () =>
    hid.estate.attachments.filter(
      ({ volumeId, systemId }) => volumeId === hid.volume('ora_redo1')?.id && systemId === '410395',
    );
  const before = paths().map(({ lun }) => lun);
  await press(first, await type(first, '/hid volume retire ora_redo1 --for 7d', /Plan: Retire/), 'Confirm');
  await press(second, await card(/Awaiting approval: Retire/), 'Approve');
  const retired = await card(/Waiting: Retire/);
  const offer = await find(() => slack.thread(retired), /\[ Recover \]/);
  assert.deepEqual(paths(), [], 'ora_redo1 should be detached');
  await type(first, '/hid volume list --retired', /ora_redo1/);
  await press(first, offer, 'Recover');
  await press(first, await find(() => first.ephemerals, /Plan: Recover/), 'Confirm');
  const recovered = await card(/Succeeded: Recover/);
  await find(() => slack.thread(recovered), /Done in/);
  assert.deepEqual(
    paths().map(({ lun }) => lun),
    before,
    'ora_redo1 should be back on its LUNs',
  );

  printHeading('6. A fan fails, and is replaced');
  await type(first, '/hid alert subscribe', /Subscribed/);
  printEvent('a fan fails');
  hid.failPart('410395', 'fan');
  await card(/Critical: fan/);
  printEvent('the fan is replaced');
  hid.repairParts('410395', 'fan');
  await cleared(/Resolved: fan/);

  printHeading('7. A pool fills up, and is expanded from its alert');
  printEvent('a migration fills the pool gold-1 to 85%');
  hid.fillPool('gold-1', 85);
  await press(first, await card(/Critical: pool gold-1/), 'Expand pool');
  const template = 'Gold 7.5 TiB for gold-1';
  const choices = await form(first, /can take Gold/);
  printAction(first, `chooses  ${template}, and submits the form`);
  await choices.choose('Template', template);
  await choices.submit();
  const plan = await form(first, /20 TiB → 27.5 TiB/);
  printAction(first, 'confirms the plan');
  await plan.submit();
  const expanded = await card(/Succeeded: Expand/);
  await find(() => slack.thread(expanded), /Done in/);
  await cleared(/Resolved: pool gold-1/);

  printHeading('8. See which pool fills next, from 90 days of history');
  await type(first, '/hid capacity report', /gold-1 +about .* 61%/);
  assert.equal(slack.messages(channel).length, 7, 'five changes and two alerts should be all that the channel heard');

  assert.deepEqual(slack.violations, [], "the bot should keep within Slack's limits");
}
