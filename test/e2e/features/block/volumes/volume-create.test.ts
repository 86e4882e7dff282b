import { expect, test } from 'vitest';
import { GiB } from '../../../../../src/text/sizes.ts';
import { buttonsOf, startWorld, textOf } from '../../../../support/world.ts';

const capacity = `${10 * GiB}`;

test.each([
  {
    flags: '--pool gold-1',
    path: '/v1/storage-systems/410395/volumes',
    body: { label: 'logs', poolId: '0', capacityInBytes: capacity },
    report: /logs +176 +00:00:B0 +10 GiB/,
  },
  {
    flags: '--tier bronze --count 3 --first-number 0',
    path: '/v1/volume-manager/create',
    body: {
      storageSystemId: '440712',
      volumes: [{ poolType: 'Bronze', poolId: '1', numberOfVolumes: 3, label: 'logs', suffix: 0, capacity }],
    },
    report: /logs0 +125 .*logs2 +127 /s,
  },
  {
    flags:
      '--pool gold-1 --attach db-3,win-1 --ports cl1-a,CL2-A --host-mode linux --host-mode-options 54,63 --zoning --unify-luns' +
      ' --wwpns 10:00:00:90:fa:53:23:00,0x10000090FA532801',
    path: '/v1/volume-manager/create-attach',
    body: {
      storageSystemId: '410395',
      volumes: [{ poolId: '0', numberOfVolumes: 1, label: 'logs', capacity }],
      ports: [
        { serverId: 3, serverWwns: ['10000090FA532300'], portIds: ['CL1-A', 'CL2-A'] },
        { serverId: 8, serverWwns: ['10000090FA532801'], portIds: ['CL1-A', 'CL2-A'] },
      ],
      intendedImageType: 'LINUX',
      hostModeOptions: [54, 63],
      enableZoning: true,
      enableLunUnification: true,
    },
    report: /db-3 +CL1-A, CL2-A +(\d+)\n.*win-1 +CL1-A, CL2-A +\1\n/,
  },
  {
    flags:
      '--pool gold-1 --attach db-3 --protect snapshot --schedule Every day at 10:00 --copies 7 --replication-group nightly --consistent',
    path: '/v1/volume-manager/create-attach-protect',
    body: {
      storageSystemId: '410395',
      volumes: [{ poolId: '0', numberOfVolumes: 1, label: 'logs', capacity }],
      ports: [{ serverId: 3 }],
      enableZoning: false,
      enableLunUnification: false,
      skipProtection: false,
      replicationGroup: {
        replicationType: 'SNAPSHOT',
        replicationGroupName: 'nightly',
        replicationGroupId: null,
        numberOfBackups: 7,
        schedule: 'Every day at 10:00',
        consistencyGroupNeeded: true,
      },
    },
    report: /Next, rescan on db-3: rescan-scsi-bus.sh/,
  },
])('a create that needs $path sends it every option', async ({ flags, path, body, report }) => {
  const { request, pass, threadOf, first, hid } = await startWorld();
  const card = await request(first, `/hid volume create logs --size 10G ${flags}`);
  await pass();

  expect(hid.writes()).toEqual([{ method: 'POST', path, status: 202, body }]);
  expect(textOf(card)).toContain('Succeeded');
  expect(threadOf(card).at(-1)).toMatch(report);
});

test('the plan shows numbering, the effect on the pool, and what deserves a second look', async () => {
  const { ask, first } = await startWorld();
  const plan = (line: string) => ask(first, `/hid volume create ${line} --dry-run`);

  expect(await plan('ora_tmp --size 1G --count 3 --pool gold-1')).toMatch(/^Plan: Create ora_tmp4 to ora_tmp6/);
  expect(await plan('big --size 4T --pool gold-1')).toMatch(
    /55% before, 75% once filled.*118.4% → 138.4%.*warning threshold of 70%/s,
  );
  expect(await plan('ora_old --size 1G --pool gold-1')).toContain('already has a volume named ora_old');
  expect(await plan('tape --size 1G --pool gold-1 --attach backup-1')).toContain('backup-1 would have only one path');
  expect(await plan('copy --size 1G --pool gold-1 --attach db-3 --protect clone --replication-group-id 4')).toContain(
    'Protection: 1 clone, joining replication group 4',
  );
});

test('a request that breaks a rule is refused by field, and nothing is sent', async () => {
  const { ask, cards, first, hid } = await startWorld();
  const refusals = {
    [`${'n'.repeat(33)} --size 1G --pool gold-1`]: 'Name: It can be at most 32 characters',
    [`${'n'.repeat(32)} --size 1G --count 2 --pool gold-1`]: 'Name: With its number',
    'a --size 512M --pool gold-1': 'Size (--size): It must be from 1 GiB to 60 TiB',
    'a --size 17T --pool gold-1': 'gold-1 has 16.32 TiB left under its subscription limit',
    'a --size 1G --pool gold': 'There is no pool "gold". Did you mean gold-1?',
    'a --size 1G --pool snap-1': 'snap-1 holds snapshots',
    'a --size 1G --pool gold-1 --tier Silver': 'gold-1 is not a Silver pool',
    'a --size 1G --tier Silver': 'There are Silver pools on prod-g400 and dr-g600',
    'a --size 1G --pool gold-1 --zoning': 'Zoning (--zoning): This needs servers',
    'a --size 1G --pool gold-1 --attach db-1,win-1': 'say which host mode',
    'a --size 1G --pool gold-1 --attach db-1 --ports CL9-Z': 'There is no port "CL9-Z"',
    'a --size 1G --pool gold-1 --attach db-1 --wwpns 10000090FA532300':
      'None of the servers has 10:00:00:90:FA:53:23:00',
    'a --size 1G --pool gold-1 --attach db-1 --protect snapshot': 'Schedule (--schedule): Say when to copy',
    'a --size 1G --pool gold-1 --attach db-1 --copies 2': 'Copies (--copies): This needs protection',
  };
  for (const [line, reason] of Object.entries(refusals))
    expect(await ask(first, `/hid volume create ${line} --yes`)).toContain(reason);
  expect([cards(), hid.writes()]).toEqual([[], []]);
});

test('--dry-run stops at the plan even with --yes, and Cancel drops a plan', async () => {
  const { type, click, pass, cards, first, hid } = await startWorld();
  const line = '/hid volume create logs --size 10G --pool gold-1';

  const dryRun = await type(first, `${line} --dry-run --yes`);
  expect(textOf(dryRun)).toMatch(/^Plan: Create logs.*Dry run: nothing was changed/s);
  expect(buttonsOf(dryRun)).toEqual([]);

  const plan = await type(first, line);
  await click(first, plan, 'Cancel');
  expect(textOf(plan)).toBe('Cancelled: Create logs. Nothing was sent to HID.');
  await pass();
  expect([cards(), hid.writes()]).toEqual([[], []]);
});
