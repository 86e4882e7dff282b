import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { toggleField } from '../../../command-kit/fields/basic.ts';
import { optional, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { resourceIdentityFacts } from '../../../command-kit/resources/changes.ts';
import { withResourceIdentifiers } from '../../../command-kit/resources/resource.ts';
import { planStages, type UnbatchedStage } from '../../../command-kit/stages.ts';
import { type Server, serverApi } from '../../../hid/api/servers.ts';
import { SERVER_KIND } from '../../../inventory/kinds/storage.ts';
import { factList, paragraph, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { inlineCode, richText } from '../../../text/rich-text.ts';
import { requireUnlocked } from '../volumes/lock-checks.ts';
import {
  detachedPathFacts,
  detachPlanTable,
  planDetachStages,
  removalMemoForDetach,
  volumesToDetachOnSystem,
} from '../volumes/paths/detaching.ts';
import { removalMemoSchema } from '../volumes/removal-record.ts';
import {
  DEFAULT_RETIREMENT_WAIT_MS,
  delayedDeleteStages,
  RECOVER_BUTTON,
  retirementWaitField,
  retirementWarning,
  retireResultReport,
} from '../volumes/retiring.ts';
import { checkVolumeUses, deletionBlockerBesidesServers } from '../volumes/use-rules.ts';
import { planDependenciesAcrossSystems } from '../volumes/what-makes-a-plan-stale.ts';
import { requireServersVolumesBySystem } from './attached-volumes.ts';
import { serverFacts, serverField, serverResource } from './server-resource.ts';

export const serverRetire = defineChangeCommand({
  name: 'server retire',
  summary: 'Detach all that a server has, and delete the server. With volumes, it takes a Storage Administrator too',
  example: 'app-2 --volumes --reason "decommissioned"',
  roles: ['system'],
  risk: 'guarded',
  fields: {
    server: serverField,
    volumes: withFlagAliases(
      toggleField({ label: 'Retire its volumes', hint: 'Also retire the volumes that no other server uses.' }),
      'retire-volumes',
      'with-volumes',
    ),
    for: optional(retirementWaitField),
  },
  memo: removalMemoSchema,

  async plan({ server, volumes: retiring, for: given }, scope) {
    if (given !== undefined && !retiring)
      throw new Refusal(richText`This needs ${inlineCode('--volumes')} as well.`, 'for');
    const keptFor = given ?? DEFAULT_RETIREMENT_WAIT_MS;
    const title = `Retire server ${server.name}`;
    const systems = await Promise.all(
      (await requireServersVolumesBySystem([server], scope)).map(async ([systemId, volumes]) => {
        const uses = await checkVolumeUses(
          scope.reader,
          retiring ? 'retire with a server' : 'detach',
          volumes,
          'server',
          [server],
        );
        return volumesToDetachOnSystem({ systemId, volumes, uses }, [server]);
      }),
    );
    const attached = systems.flatMap(({ volumes }) => volumes);
    const retired = systems.flatMap(({ volumes, uses }) =>
      volumes.filter(
        (volume) =>
          retiring && uses.attachments.of(volume.id).length === 1 && !deletionBlockerBesidesServers(volume, uses),
      ),
    );
    const deletion = serverDeleteStage(server);
    const bound = planDependenciesAcrossSystems(systems, detachedPathFacts);
    return {
      ...bound,
      ...(await requireUnlocked(scope.store.db, attached, title)),
      ...planStages(...planDetachStages(systems), deletion, ...delayedDeleteStages(retired, keptFor)),
      stoppedByLocks: true,
      title,
      parts: [
        factList(serverFacts(server)),
        detachPlanTable(
          systems,
          retiring ? { Then: ({ volume }) => (retired.includes(volume) ? 'retired' : 'kept') } : {},
        ),
        ...(attached.length > 0 ? [warning(`${server.name} will lose access at once. Unmount first.`)] : []),
        ...systems.flatMap(({ uses }) => uses.warnings),
        ...(retired.length > 0 ? [retirementWarning(keptFor)] : []),
        ...(attached.length > 0 && !retiring
          ? [
              paragraph(
                richText`Its volumes stay on the array. ${inlineCode('--volumes')} also retires those that no other server uses.`,
              ),
            ]
          : []),
      ],
      target: server.name,
      names: [server.name, ...bound.names],
      resources: [...deletion.items.flatMap(({ resources = [] }) => resources), ...bound.resources],
      basis: { ...bound.basis, ...deletion.items[0]?.basis },
      check: `server volumes ${server.name}`,
      undo: retired.length > 0 ? RECOVER_BUTTON : undefined,
      memo: removalMemoForDetach(systems),
    };
  },
  report: async (memo, _scope, _created, steps) => retireResultReport(memo, steps),
});

function serverDeleteStage(server: Server): UnbatchedStage {
  const located = withResourceIdentifiers(SERVER_KIND, server);
  const title = `Delete server ${server.name}`;
  const call = {
    title,
    write: serverApi.delete(server.id),
    jobHint: { verb: 'delet', names: located.names },
    args: located.args,
  };
  return {
    title,
    role: 'system',
    command: 'server delete',
    items: [{ calls: [call], resources: [located.resource], basis: resourceIdentityFacts(serverResource, located) }],
  };
}
