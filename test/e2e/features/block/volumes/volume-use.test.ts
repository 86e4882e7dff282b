import { describe, expect, test } from 'vitest';
import { buttonsOf, startWorld, textOf } from '../../../../support/world.ts';

const onCurrent = () => startWorld({ linked: 'to every role', hid: { dialect: 'current' } });

/** The volumes that no server has, and that are in use all the same. Those marked true may still be updated. */
const IN_USE = [
  ['legacy_aix', 'mapped to a host outside HID', true],
  ['crm_data', 'the primary of a snapshot pair', false],
  ['crm_data_snap', 'the copy in a snapshot pair', false],
  ['hr_data', 'the primary of a clone pair', false],
  ['hr_data_clone', 'the copy in a clone pair', false],
  ['gad_quorum_db', 'the secondary of an active-active pair', false],
  ['moving_vol', 'being migrated', false],
  ['cmd_dev', 'a command device', true],
  ['shred_me', 'being shredded', false],
  ['HSA-reserved-0001', "reserved for HID's own use", false],
] as const;

describe('on a current release', () => {
  test('a volume in use says so wherever it is shown, and is never offered for deletion', async () => {
    const { ask, type, first, hid } = await onCurrent();
    for (const [name, use, updatable] of IN_USE) {
      const shown = await type(first, `/hid volume show ${name}`);
      expect(textOf(shown)).toContain(`Use: ${use}`);
      expect(textOf(shown)).not.toContain('not attached');
      expect(buttonsOf(shown)).not.toContain('Delete');
      expect(await ask(first, `/hid find ${name}`)).toContain(use.slice(0, 25));
      expect(await ask(first, `/hid capacity reclaim --match ${name}`)).toContain(use.slice(0, 25));
      expect(await ask(first, `/hid volume delete ora_old ${name} --yes`)).toMatch(`${name} is ${use}`);
      for (const update of [`expand ${name} --size +1G`, `rename ${name} other`]) {
        const answer = await ask(first, `/hid volume ${update} --dry-run`);
        expect(answer).toContain(`${name} is ${use}`);
        expect(answer.startsWith('Plan: '), update).toBe(updatable);
      }
    }
    expect(hid.writes()).toEqual([]);
    expect(buttonsOf(await type(first, '/hid volume show ora_old'))).toContain('Delete');
    expect(buttonsOf(await type(first, '/hid capacity reclaim --match data'))).not.toContain('Plan a delete on 410395');
  });

  test("attachments come from a volume's summary, or else from the successor's own route", async () => {
    const { ask, pass, first, hid } = await onCurrent();
    const asked = () => hid.requests.filter(({ path }) => path.includes('attached-volumes')).length;
    expect(await ask(first, '/hid volume show ora_redo1')).toContain('Attached to: db-1 and db-2');
    expect(asked()).toBe(0);
    hid.omitVolumeField('attachedVolumeServerSummary');
    await pass(31);
    expect(await ask(first, '/hid volume show ora_redo1')).toContain('Attached to: db-1 and db-2');
    expect(asked()).toBe(hid.estate.servers.length);
  });

  test('attaching a volume that a host outside HID uses is warned of', async () => {
    const { ask, first, hid } = await onCurrent();
    hid.markVolume('ora_redo1', 'unmanaged');
    for (const name of ['legacy_aix', 'ora_redo1'])
      expect(await ask(first, `/hid volume attach ${name} --to db-3`)).toMatch(
        /is mapped to a host outside HID.*could corrupt/,
      );
  });

  test.each(['provisioningStatus', 'dataProtectionSummary'])(
    'without %s, a volume is not taken for unused',
    async (field) => {
      const { ask, first, hid } = await onCurrent();
      hid.omitVolumeField(field);
      expect(await ask(first, '/hid volume delete ora_old')).toContain('ora_old may be in use: HID does not say');
      expect(await ask(first, '/hid capacity reclaim --match ora_old')).toMatch(/ora_old +unknown/);
      expect(await ask(first, '/hid volume show ora_old')).toContain('Attached to: unknown');
    },
  );

  test.each([
    ['delete ora_old', 'active-active secondary'],
    ['detach ora_redo1 --from db-1', 'command device'],
  ] as const)('an approved %s is not sent once the volume has become a(n) %s', async (line, use) => {
    const { request, click, pass, first, second, hid } = await onCurrent();
    const card = await request(first, `/hid volume ${line}`);
    hid.markVolume(line.split(' ')[1] ?? '', use);
    await click(second, card, 'Approve');
    await pass();
    expect(textOf(card)).toMatch(/Stale.*(active-active|command device)/s);
    expect(hid.writes()).toEqual([]);
  });

  test('no volume goes in a reserved pool, or in one that maps external volumes', async () => {
    const { ask, first } = await onCurrent();
    const plan = (placement: string, name = 'logs') =>
      ask(first, `/hid volume create ${name} --size 1G ${placement} --dry-run`);
    expect(await plan('--tier Gold')).toContain('Pool: gold-1');
    expect(await plan('--tier Bronze')).toContain('Pool: bronze-1');
    expect(await plan('--pool HSA-reserved-pool')).toContain("is reserved for HID's own use");
    expect(await plan('--pool ddm-1')).toContain('only maps the volumes of an external array');
    expect(await plan('--pool gold-1', 'HSA-reserved-mine')).toContain("marks a volume as HID's own");
    expect(await ask(first, '/hid pool update HSA-reserved-pool --warning 50')).toContain('leaves it alone');
  });

  test('iSCSI servers are listed, found by IQN and attached, and take no Fibre Channel settings', async () => {
    const { ask, carryOut, threadOf, first } = await onCurrent();
    const iqn = 'iqn.1994-05.com.redhat:k8s-1';
    expect(await ask(first, `/hid server list --match ${iqn}`)).toMatch(/k8s-1 .*iqn\.1994.*1 (of 13 )?server/s);
    expect(await ask(first, '/hid server show k8s-1')).toContain(`IQNs: ${iqn}`);
    expect(await ask(first, `/hid find ${iqn.toUpperCase()}`)).toMatch(/k8s-1 +CL1-\w, CL2-\w +0 +k8s_pv1/);
    for (const [rest, reason] of [
      ['k8s-2,db-3', 'Attach to each by itself'],
      ['k8s-2 --zoning', 'has no zones'],
      ['k8s-2 --ports CL1-A', 'CL1-A is not an iSCSI port'],
      ['db-3 --ports CL1-E', 'CL1-E is not a Fibre Channel port'],
    ])
      expect(await ask(first, `/hid volume attach ora_old --to ${rest}`)).toContain(reason);
    expect(threadOf(await carryOut('/hid volume attach ora_old --to k8s-2')).at(-1)).toMatch(/k8s-2 +CL1-[EF]/);
    await carryOut('/hid volume detach ora_old --from k8s-2');
    await carryOut('/hid server import --rows "Name,IP,OS,IQN\nk8s-4,192.0.2.4,linux,iqn.1994-05.com.redhat:k8s-4"');
    expect(await ask(first, '/hid server show k8s-4')).toContain('Protocol: iSCSI');
  });
});

test.each(['march-2016', 'later'] as const)(
  'on %s, a paired volume is refused, and only the server stops the delete of an unmanaged one',
  async (dialect) => {
    const { ask, request, click, pass, first, second, hid } = await startWorld({ hid: { dialect } });
    hid.markVolume('ora_tmp1', 'unmanaged');
    hid.markVolume('ora_tmp2', 'clone secondary');
    expect(await ask(first, '/hid volume delete ora_tmp2')).toContain('is the copy in a clone pair');
    const card = await request(first, '/hid volume delete ora_tmp1');
    await click(second, card, 'Approve');
    await pass();
    expect(textOf(card)).toMatch(/Failed.*has LUN paths/s);
  },
);

test.each(['2.2', '3.0'] as const)('on %s, an unmanaged or paired volume is not deleted', async (dialect) => {
  const { ask, first, hid } = await startWorld({ hid: { dialect } });
  hid.markVolume('ora_tmp1', 'unmanaged');
  hid.markVolume('ora_tmp2', 'clone secondary');
  expect(await ask(first, '/hid volume delete ora_tmp1')).toContain('is mapped to a host outside HID');
  expect(await ask(first, '/hid volume delete ora_tmp2')).toContain('is the copy in a clone pair');
});

describe("on HID, a file cluster's drives", () => {
  async function withDrive(index: number, label: string) {
    const world = await startWorld();
    const id = world.hid.volume(label)?.id ?? expect.unreachable();
    Object.assign(world.hid.estate.file.clusters[0].drives[index], { label: `00:${id.toString(16).padStart(2, '0')}` });
    return world;
  }

  test('cannot be deleted while in a file pool', async () => {
    const { ask, first } = await withDrive(0, 'ora_old');
    expect(await ask(first, '/hid volume delete ora_old')).toMatch(
      /ora_old is a drive of file cluster .* will not delete/,
    );
  });

  test.each(['/system-drives', '/v1/file/clusters'])('are in doubt while %s cannot be read', async (path) => {
    const { ask, request, click, pass, first, second, hid } = await withDrive(0, 'ora_old');
    hid.inject({ path, times: Infinity, fault: { status: 500 } });
    expect(await ask(first, '/hid capacity reclaim')).toMatch(
      /Left out: the volumes on prod-g400.*which volumes are drives/,
    );
    const card = await request(first, '/hid volume delete ora_old');
    expect(textOf(card)).toContain('HID did not say which volumes are drives');
    await click(second, card, 'Approve');
    await pass(130);
    expect([card.text, hid.writes()]).toEqual(['Failed: Delete ora_old', []]);
  });

  test('make no file pool when a volume behind them is replicated', async () => {
    const { ask, first, hid } = await withDrive(6, 'ora_old');
    hid.markVolume('ora_old', 'clone secondary');
    for (const line of ['create fp-lab', 'expand fp-main'])
      expect(await ask(first, `/hid file-pool ${line} --drives 6`)).toContain('a file pool would overwrite it');
  });

  test("need approval for a file pool when a server other than the cluster's has their volume", async () => {
    const { request, first } = await withDrive(6, 'ora_redo1');
    const card = await request(first, '/hid file-pool create fp-lab --drives 6');
    expect(textOf(card)).toMatch(/Awaiting approval.*they hold ora_redo1, attached to db-1 and db-2/s);
  });
});
