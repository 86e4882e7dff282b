import type { CommandScope } from '../../../command-kit/context.ts';
import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { toggleField } from '../../../command-kit/fields/basic.ts';
import {
  inAdvancedSection,
  introducedByPrepositions,
  optional,
  withFlagAliases,
} from '../../../command-kit/fields/field.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { planStages } from '../../../command-kit/stages.ts';
import type { Server } from '../../../hid/api/servers.ts';
import { readServerAttachments } from '../../../inventory/attachments.ts';
import { factList, warningWithGists } from '../../../text/document.ts';
import { CouldNotCheck, Refusal } from '../../../text/refusal.ts';
import { compareNaturally, countWithNoun, joinAsShortList, unique } from '../../../text/words.ts';
import { requireServersVolumesBySystem } from '../servers/attached-volumes.ts';
import { volumesField } from './fields.ts';
import { requireNoLockedVolumeLosesAccess, requireUnlocked } from './lock-checks.ts';
import { withHoldersOfferedFirst, withOnlyAttachedVolumeOptions } from './paths/attached-volume-options.ts';
import {
  detachedPathFacts,
  detachPlanTable,
  detachResultReport,
  planDetachStages,
  removalMemoForDetach,
  serversLosingAccess,
  type VolumesToDetachOnSystem,
  volumesToDetachOnSystem,
} from './paths/detaching.ts';
import { serverIdentityFacts, serversField } from './paths/lun-paths.ts';
import { removalMemoSchema } from './removal-record.ts';
import { checkVolumeUses } from './use-rules.ts';
import {
  describeServers,
  describeVolumes,
  groupedBySystem,
  uniqueKeyOfVolume,
  volumeDisplayName,
} from './volume-facts.ts';
import { planDependenciesAcrossSystems } from './what-makes-a-plan-stale.ts';

const namesOf = (servers: Server[], conjunction: string, most?: number): string =>
  joinAsShortList(
    servers.map(({ name }) => name),
    conjunction,
    most,
  );

const zoneGist = (name: string): string => `Removing the zone may cut off ${name}.`;

export const volumeDetach = defineChangeCommand({
  name: 'volume detach',
  ownsBareVerb: true,
  summary: 'Detach volumes from servers',
  example: 'ora_data1 --from db-3',
  roles: ['storage'],
  risk: 'guarded',
  fields: {
    volumes: withOnlyAttachedVolumeOptions('from', optional(volumesField)),
    from: introducedByPrepositions(
      withFlagAliases(
        withHoldersOfferedFirst('volumes', serversField({ label: 'Servers', hint: 'The servers that lose them.' })),
        'server',
        'servers',
        'host',
        'hosts',
      ),
      'from',
    ),
    all: withFlagAliases(
      toggleField({ label: 'All', hint: 'Every volume that these servers have, on every system.' }),
      'everything',
    ),
    system: systemField,
    removeZone: inAdvancedSection(
      toggleField({ label: 'Remove the zone', hint: 'Also remove the connection and its SAN zone.' }),
    ),
  },
  oneOf: ['volumes', 'all'],
  memo: removalMemoSchema,
  // The servers come first, so that the form can offer what they have.
  prefill: { subject: ['from'], load: async () => ({ title: 'Choose what to detach', args: {}, current: {} }) },

  async plan({ volumes: named, from, all, removeZone }, scope, members) {
    const { reader, store } = scope;
    if (all === Boolean(named)) throw new Refusal('Name the volumes, or take all of them, but not both.', 'volumes');
    const found = named ? groupedBySystem(named) : await requireServersVolumesBySystem(from, scope, members);
    const volumes = found.flatMap(([, each]) => each);
    if (volumes.length === 0) throw new Refusal(`Nothing is attached to ${namesOf(from, 'or')}.`, 'from');

    const title = `Detach ${describeVolumes(volumes)} from ${describeServers(from)}`;
    const { outlivedLocks } = await requireUnlocked(store.db, volumes, title);
    const systems = await Promise.all(
      found.map(async ([systemId, volumes]) =>
        volumesToDetachOnSystem(
          { systemId, volumes, uses: await checkVolumeUses(reader, 'detach', volumes, 'volumes', from) },
          from,
        ),
      ),
    );
    if (named) for (const system of systems) requireAttached(system, from);

    const zone = await checkZone(scope, systems, removeZone ? from : [], title);
    const losers = namesOf(serversLosingAccess(systems), 'and', Infinity);
    const bound = planDependenciesAcrossSystems(systems, detachedPathFacts);
    return {
      ...bound,
      ...planStages(...planDetachStages(systems, removeZone).map((work) => ({ ...work, cutsOff: zone.cutsOff }))),
      stoppedByLocks: true,
      title,
      cutsOff: zone.cutsOff,
      outlivedLocks: [...outlivedLocks, ...zone.outlivedLocks],
      parts: [
        detachPlanTable(systems),
        factList({ System: found.map(([id]) => id).join(', '), Zone: removeZone ? 'will be removed' : undefined }),
        warningWithGists(`${losers} will lose access at once. Unmount first. The data stays on the array.`, []),
        ...systems.flatMap(({ uses }) => uses.warnings),
        ...(zone.others > 0
          ? [
              warningWithGists(
                `Removing the zone may cut off ${countWithNoun(zone.others, 'other attachment')} of ${losers}: ${joinAsShortList(zone.names)}.`,
                zone.names.map(zoneGist),
              ),
            ]
          : []),
      ],
      basis: {
        ...bound.basis,
        ...serverIdentityFacts(from),
        'The list of volumes that share the zone': zone.names.join(', '),
      },
      // To an early batch, the volumes of the later ones are among the others.
      warnings: removeZone ? volumes.map(volumeDisplayName).map(zoneGist) : [],
      doubt: bound.doubt ?? zone.doubt,
      choices: all ? { members: volumes.map(uniqueKeyOfVolume) } : undefined,
      undo: { label: 'Attach again', command: 'volume recover', args: {} },
      memo: removalMemoForDetach(systems, removeZone),
    };
  },
  report: async (memo, _scope, _created, steps) => detachResultReport(memo, steps),
});

/** Each volume must be on one of the servers, and each server must have one of the volumes. */
function requireAttached(system: VolumesToDetachOnSystem, from: Server[]): void {
  const { volumes, going, uses } = system;
  const losing = serversLosingAccess([system]);
  const idle = volumes.find((volume) => going(volume).length === 0);
  const bystander = from.find(({ id }) => !losing.some((server) => server.id === id));
  if (!idle && !bystander) return;
  if (uses.attachments.doubt) throw new CouldNotCheck(uses.attachments.doubt);
  const [which, whose] = idle
    ? [volumeDisplayName(idle), namesOf(from, 'or')]
    : [describeVolumes(volumes), bystander?.name];
  throw new Refusal(`${which} is not attached to ${whose}.`, 'from');
}

/** The other volumes of the servers whose zone is to go. */
async function checkZone(
  { reader, store }: CommandScope,
  systems: VolumesToDetachOnSystem[],
  servers: Server[],
  title: string,
) {
  const found = await Promise.all(systems.map(({ systemId }) => readServerAttachments(reader, systemId, servers)));
  const detached = new Set(systems.flatMap(({ volumes }) => volumes.map(uniqueKeyOfVolume)));
  const others = found
    .flatMap(({ all }) => all.map(({ volume }) => volume))
    .filter((volume) => !detached.has(uniqueKeyOfVolume(volume)));
  return {
    ...(await requireNoLockedVolumeLosesAccess(store.db, others, title)),
    others: others.length,
    names: unique(others.map(volumeDisplayName)).sort(compareNaturally),
    doubt: found.find(({ doubt }) => doubt)?.doubt,
  };
}
