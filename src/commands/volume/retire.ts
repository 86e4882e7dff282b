import { changeCommand } from '../../command-kit/declaration.ts';
import { withDefault } from '../../command-kit/fields/field.ts';
import { systemField } from '../../command-kit/fields/references.ts';
import { planStages } from '../../command-kit/stages.ts';
import {
  detachedPathFacts,
  detachOnSystem,
  detachStages,
  detachTable,
  removalMemoForDetach,
  serversLosingAccess,
} from '../../command-kit/volumes/detaching.ts';
import { requireUnlocked } from '../../command-kit/volumes/lock-checks.ts';
import { serverIdentityFacts } from '../../command-kit/volumes/lun-paths.ts';
import { removalMemoSchema } from '../../command-kit/volumes/removal-record.ts';
import {
  DEFAULT_RETIREMENT_PERIOD,
  delayedDeleteStages,
  RECOVER_BUTTON,
  reportRetired,
  requireNotRetired,
  retiredVolumesToSpare,
  retirementField,
  retirementWarning,
} from '../../command-kit/volumes/retiring.ts';
import { checkVolumeUses } from '../../command-kit/volumes/use-rules.ts';
import {
  bindPlanToSystems,
  describeVolumes,
  systemIdOfVolumes,
  volumesField,
} from '../../command-kit/volumes/volume-facts.ts';
import { facts, warning } from '../../text/document.ts';
import { joinWords } from '../../text/words.ts';

export const volumeRetire = changeCommand({
  name: 'volume retire',
  summary: 'Detach volumes now, and delete them unless they are recovered in time',
  example: 'ora_tmp* --for 7d --reason "migrated"',
  roles: ['storage'],
  risk: 'guarded',
  fields: { volumes: volumesField, for: withDefault(retirementField, DEFAULT_RETIREMENT_PERIOD), system: systemField },
  memo: removalMemoSchema,

  async plan({ volumes, for: keptFor }, { reader, store }) {
    const title = `Retire ${describeVolumes(volumes)}`;
    await requireNotRetired(store.db, volumes, 'volumes');
    const unlocked = await requireUnlocked(store.db, volumes, title);
    const systemId = systemIdOfVolumes(volumes);
    const uses = await checkVolumeUses(reader, 'delete', volumes, 'volumes');
    const systems = [detachOnSystem({ systemId, volumes, uses })];
    const losers = serversLosingAccess(systems);
    const bound = bindPlanToSystems(systems, detachedPathFacts);
    return {
      ...bound,
      ...unlocked,
      ...planStages(...detachStages(systems), ...delayedDeleteStages(volumes, keptFor)),
      stoppedByLocks: true,
      title,
      parts: [
        detachTable(systems),
        facts({ System: systemId }),
        ...(losers.length > 0
          ? [
              warning(
                `${joinWords(
                  losers.map(({ name }) => name),
                  'and',
                  Infinity,
                )} will lose access at once. Unmount first.`,
              ),
            ]
          : []),
        ...uses.warnings,
        retirementWarning(keptFor),
      ],
      basis: { ...bound.basis, ...serverIdentityFacts(losers) },
      undo: RECOVER_BUTTON,
      memo: removalMemoForDetach(systems),
    };
  },
  itemsToSpare: retiredVolumesToSpare,
  report: async (memo, _scope, _created, steps) => reportRetired(memo, steps),
});
