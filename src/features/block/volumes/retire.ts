import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { withDefault } from '../../../command-kit/fields/field.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { planStages } from '../../../command-kit/stages.ts';
import { factList, warning } from '../../../text/document.ts';
import { joinAsShortList } from '../../../text/words.ts';
import { requireUnlocked } from './lock-checks.ts';
import {
  detachedPathFacts,
  detachPlanTable,
  planDetachStages,
  removalMemoForDetach,
  serversLosingAccess,
  volumesToDetachOnSystem,
} from './paths/detaching.ts';
import { serverIdentityFacts } from './paths/lun-paths.ts';
import { requireNotRetired } from './recycle-bin.ts';
import { removalMemoSchema } from './removal-record.ts';
import {
  DEFAULT_RETIREMENT_WAIT_MS,
  delayedDeleteStages,
  RECOVER_BUTTON,
  retirementWaitField,
  retirementWarning,
  retireResultReport,
} from './retiring.ts';
import { checkVolumeUses } from './use-rules.ts';
import { describeVolumes, systemIdOfVolumes } from './volume-facts.ts';
import { volumesToRetireField } from './volume-suggestions.ts';
import { planDependenciesAcrossSystems } from './what-makes-a-plan-stale.ts';

export const volumeRetire = defineChangeCommand({
  name: 'volume retire',
  summary: 'Detach volumes now, and delete them unless they are recovered in time',
  example: 'ora_tmp* --for 7d --reason "migrated"',
  roles: ['storage'],
  risk: 'guarded',
  fields: {
    volumes: volumesToRetireField,
    for: withDefault(retirementWaitField, DEFAULT_RETIREMENT_WAIT_MS),
    system: systemField,
  },
  memo: removalMemoSchema,

  async plan({ volumes, for: keptFor }, { reader, store }) {
    const title = `Retire ${describeVolumes(volumes)}`;
    await requireNotRetired(store.db, volumes, 'volumes');
    const unlocked = await requireUnlocked(store.db, volumes, title);
    const systemId = systemIdOfVolumes(volumes);
    const uses = await checkVolumeUses(reader, 'delete', volumes, 'volumes');
    const systems = [volumesToDetachOnSystem({ systemId, volumes, uses })];
    const losers = serversLosingAccess(systems);
    const bound = planDependenciesAcrossSystems(systems, detachedPathFacts);
    return {
      ...bound,
      ...unlocked,
      ...planStages(...planDetachStages(systems), ...delayedDeleteStages(volumes, keptFor)),
      stoppedByLocks: true,
      title,
      parts: [
        detachPlanTable(systems),
        factList({ System: systemId }),
        ...(losers.length > 0
          ? [
              warning(
                `${joinAsShortList(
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
  report: async (memo, _scope, _created, steps) => retireResultReport(memo, steps),
});
