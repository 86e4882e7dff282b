import { describe, expect, test } from 'vitest';
import { DAY } from '../../../../src/runtime/clock.ts';
import { attachmentsOf } from '../../../support/attachments.ts';
import { buttonsOf, startWorld, textOf } from '../../../support/world.ts';

describe.each(['2015', 'current'] as const)('in the %s dialect, one request and at most one approval', (dialect) => {
  const start = () => startWorld({ linked: 'to every role', hid: { dialect } });

  test('add an ESXi host to its cluster', async () => {
    const { type, click, untilSettled, card, pass, threadOf, first, second, hid } = await start();
    const peer = hid.estate.servers.find(({ name }) => name === 'esx-4');
    // As a site would have set it up: each HBA port to one storage port, host mode options, and a boot disk.
    for (const attachment of hid.estate.attachments.filter(({ serverId }) => serverId === peer.id)) {
      attachment.hostModeOptions = [54, 63];
      for (const [index, path] of attachment.paths.entries()) path.wwpns = [peer.wwpns[index]];
    }
    const shared = attachmentsOf(hid, 'esx-4');
    hid.attach('ora_tmp1', 'esx-4');

    const plan = await type(
      first,
      '/hid server create esx-5 --ip 192.0.2.5 --wwpns 10000090fa0b0501,10000090fa0b0502 --like esx-4',
    );
    expect(textOf(plan)).toMatch(
      /1\. Add server esx-5\n2\. Attach 52 volumes to esx-5.*only esx-4 has them: ora_tmp1/s,
    );
    await click(first, plan, 'Confirm');
    await pass(1);
    await click(second, card(), 'Approve');
    await untilSettled(card());
    await pass();

    expect(card().text).toBe('Succeeded: Add server esx-5, like esx-4');
    expect(Object.keys(shared)).toHaveLength(52);
    expect(attachmentsOf(hid, 'esx-5')).toEqual(shared);
    expect(threadOf(card()).join('\n')).toMatch(/vmfs_dr12 .* esx-5.*esxcli storage core adapter rescan/s);
  });

  test('retire a server, with the volumes that it alone uses', async () => {
    const { request, click, untilSettled, skip, ask, first, second, hid } = await start();
    const ofPeer = attachmentsOf(hid, 'app-1');
    const count = hid.estate.volumes.length;
    const card = await request(first, '/hid server retire app-2 --volumes');
    expect(textOf(card)).toMatch(/erp_data1 +kept.*queue_log1 +retired/s);
    await click(second, card, 'Approve');
    await untilSettled(card);

    expect(textOf(card)).toMatch(
      /^⏳ Waiting: Retire server app-2.*Delete server app-2 +Done.*Delete 16 volumes on prod-g400 +Waiting/s,
    );
    expect([hid.estate.servers.some(({ name }) => name === 'app-2'), hid.estate.volumes.length]).toEqual([
      false,
      count,
    ]);
    expect(await ask(first, '/hid volume list --retired')).toMatch(
      /queue_log1 .* app-2 +storage-admin-1.*of 32 retired volumes/s,
    );

    await skip(6 * DAY);
    await skip(DAY);
    await untilSettled(card);
    expect(card.text).toBe('Succeeded: Retire server app-2');
    expect([hid.estate.volumes.length, hid.volume('analytics16')]).toEqual([count - 32, undefined]);
    expect(attachmentsOf(hid, 'app-1')).toEqual(ofPeer);
  });

  test('attach again what was detached by mistake', async () => {
    const { carryOut, click, pass, card, slack, first, hid } = await start();
    const db2 = hid.estate.attachments.find(
      (each) => each.volumeId === hid.volume('ora_redo2').id && each.serverId === 2,
    );
    Object.assign(db2, { lun: 77, hostModeOptions: [2], paths: [{ ...db2.paths[0], portId: 'CL1-B' }] });
    const before = attachmentsOf(hid, 'db-2');

    const detached = await carryOut('/hid volume detach --all --from db-2');
    expect(textOf(detached)).toMatch(/Detached from +Was LUN.*ora_redo2 +db-2 +77 +CL1-B/s);
    expect([textOf(detached).includes('Attached to'), attachmentsOf(hid, 'db-2')]).toEqual([false, {}]);

    const reply = slack.thread(detached).at(-1);
    expect(buttonsOf(reply)).toEqual(['Attach again']);
    await click(first, await click(first, reply, 'Attach again'), 'Confirm');
    await pass();
    expect(card().text).toBe('Succeeded: Attach 4 volumes to db-2 again');
    expect(attachmentsOf(hid, 'db-2')).toEqual(before);
    expect(textOf(await click(first, reply, 'Attach again'))).toContain('nothing to take back');
  });
});
