import { z } from 'zod';
import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { wholeNumberField } from '../../../command-kit/fields/basic.ts';
import {
  inAdvancedSection,
  introducedByPrepositions,
  optional,
  positional,
  withDefault,
  withFlagAliases,
} from '../../../command-kit/fields/field.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { sizeField } from '../../../command-kit/fields/sizes.ts';
import { planStages, type UnbatchedStage } from '../../../command-kit/stages.ts';
import { volumeApi } from '../../../hid/api/volumes.ts';
import { displayName, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';
import { readVolumesById } from '../../../inventory/volumes-by-id.ts';
import { factList, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { formatSize } from '../../../text/sizes.ts';
import { joinAsShortList, normalizeName, unique } from '../../../text/words.ts';
import { requireLabelAllowedOn } from '../label-rules.ts';
import { describeEffectOnPool } from '../pools/effect-of-new-volumes.ts';
import { requireSubscriptionRoom } from '../pools/oversubscription-limit.ts';
import { PROTECTION_FIELDS, planProtection } from '../protection/protection.ts';
import { DATA_SAVING_NAMES, dataSavingField } from './data-saving.ts';
import { VOLUME_SIZE_RANGE } from './fields.ts';
import {
  chooseNumberedVolumeLabels,
  firstNumberField,
  readVolumesWithLabels,
  sameLabelWarning,
  volumeLabelField,
} from './labels.ts';
import { planAttachNewVolumesAtLuns } from './paths/attach-new-at-luns.ts';
import { firstLunField } from './paths/lun-numbers.ts';
import { LUN_PATH_FIELDS, lunPathArgs, planLunPaths, serverIdentityFacts, serversField } from './paths/lun-paths.ts';
import { choosePool, poolOrTierField, requirePoolInService, tierFlagHiddenFromForm } from './pool-choice.ts';
import { describeWwidEndings, readVolumesResultReport, volumesMemoSchema } from './result-report.ts';

const MOST_AT_ONCE = 100;

export const volumeCreate = defineChangeCommand({
  name: 'volume create',
  summary: 'Create volumes, and attach them',
  example: 'ora_data --size 500GiB --count 4 --tier Gold --attach db-1,db-2',
  menu: 'Create volumes',
  roles: ['storage'],
  risk: 'change',
  selfService: true,
  fields: {
    name: positional(
      withFlagAliases(
        volumeLabelField({ label: 'Name', hint: 'Several volumes are numbered after it.', example: 'ora_data' }),
        'label',
      ),
    ),
    size: introducedByPrepositions(
      withFlagAliases(
        sizeField(
          {
            label: 'Size',
            hint: `Of each volume, from ${formatSize(VOLUME_SIZE_RANGE.least)} to ${formatSize(VOLUME_SIZE_RANGE.most)}.`,
            example: '500 GiB',
          },
          VOLUME_SIZE_RANGE,
        ),
        'capacity',
      ),
      'of',
    ),
    count: withFlagAliases(
      withDefault(wholeNumberField({ label: 'Count', hint: 'How many volumes.', example: '1' }, 1, MOST_AT_ONCE), 1),
      'qty',
      'quantity',
    ),
    pool: { ...optional(poolOrTierField), requiredUnless: 'tier' },
    tier: tierFlagHiddenFromForm,
    attach: introducedByPrepositions(
      withFlagAliases(
        optional(serversField({ label: 'Attach to', hint: 'The servers that will use them.' })),
        'to',
        'server',
        'servers',
        'host',
        'hosts',
        'map',
      ),
      'to',
      'for',
    ),
    system: systemField,
    firstNumber: inAdvancedSection(withFlagAliases(optional(firstNumberField), 'suffix')),
    saving: dataSavingField,
    lun: firstLunField,
    ...LUN_PATH_FIELDS,
    ...PROTECTION_FIELDS,
  },
  memo: volumesMemoSchema.extend({
    labels: z.array(z.string()),
    namesakeIds: z.array(z.string()),
    firstLun: z.number().optional(),
    serverNames: z.array(z.string()),
  }),

  async plan(values, scope) {
    const { finder, reader } = scope;
    const { name, size, count, attach, saving, lun } = values;
    const [named, tier] = typeof values.pool === 'string' ? [undefined, values.pool] : [values.pool, values.tier];
    requireOnlyWith(values, PROTECTION_FIELDS, 'protect', 'protection');
    requireOnlyWith(values, { lun, ...LUN_PATH_FIELDS, ...PROTECTION_FIELDS }, 'attach', 'servers to attach to');
    const pool = await choosePool(finder, named, tier, size * count);
    const { systemId } = pool;
    requirePoolInService(pool);
    requireSubscriptionRoom(pool, size * count, 'size');

    const { stem, first, labels } = await chooseNumberedVolumeLabels(reader, systemId, values);
    await requireLabelAllowedOn(reader, systemId, labels[0] ?? name);
    const wanted = new Set(labels.map(normalizeName));
    const namesakes = await readVolumesWithLabels(reader, systemId, labels);
    const paths = attach && (await planLunPaths(reader, systemId, attach, values, lun !== undefined));
    const protect = await planProtection(scope, systemId, values, name);
    if (protect && lun !== undefined)
      throw new Refusal(
        'HID picks the LUNs of volumes that it protects as it creates them. Leave out one or the other.',
        'lun',
      );
    const atLuns =
      paths && lun !== undefined
        ? await planAttachNewVolumesAtLuns(reader, {
            systemId,
            labels,
            namesakes,
            servers: attach,
            firstLun: lun,
            options: paths.attaching,
            args: lunPathArgs(values),
          })
        : undefined;

    const names = count > 2 ? `${labels[0]} to ${labels.at(-1)}` : joinAsShortList(labels);
    const title = `Create ${attach ? 'and attach ' : ''}${names}`;
    const order = {
      systemId,
      poolId: pool.id,
      tier,
      label: stem,
      size,
      count,
      firstNumber: first === undefined ? undefined : Number(first),
      labels: first && /^0\d/.test(first) ? labels : undefined,
      attach: atLuns ? undefined : paths?.attaching,
      saving,
      protect: protect?.protection,
    };
    const call = {
      title: atLuns ? `Create ${names}` : title,
      write: volumeApi.create(order),
      jobHint: { verb: 'creat', names: labels },
    };
    const creating: UnbatchedStage = {
      title: call.title,
      role: 'storage',
      command: 'volume create',
      items: [{ calls: [call] }],
    };
    return {
      ...planStages(creating, ...(atLuns ? [atLuns.work] : [])),
      title,
      doubt: atLuns?.doubt,
      parts: [
        factList({
          Size: count > 1 ? `${count} × ${formatSize(size)} = ${formatSize(size * count)}` : formatSize(size),
          Pool: `${displayName(POOL_KIND, pool)} (${pool.tiers.join('+') || pool.type}) on ${systemId}`,
          'Data saving': saving && DATA_SAVING_NAMES[saving],
          Protection: protect?.description,
          LUN: atLuns?.description,
        }),
        ...(paths?.parts ?? []),
        ...describeEffectOnPool(pool, { subscribed: size * count }),
        ...(namesakes.length > 0
          ? [warning(sameLabelWarning(unique(namesakes.map((volume) => volume.label)), systemId))]
          : []),
      ],
      target: name,
      names: [...labels, pool.label],
      resources: [...[...wanted].map((each) => `the name ${each} on ${systemId}`), ...(atLuns?.resources ?? [])],
      basis: {
        [`The name of pool ${pool.id}`]: pool.label,
        [`The set of volumes named ${names}`]: namesakes
          .map(({ id }) => `volume ${id}`)
          .sort()
          .join(', '),
        ...serverIdentityFacts(attach ?? []),
      },
      choices: {
        pool: [uniqueKey(POOL_KIND, pool)],
        tier: tier ? [tier] : [],
        name: [stem],
        firstNumber: first === undefined ? [] : [first],
        ...protect?.choices,
      },
      check: `volume list --system ${systemId} --match "${stem}"`,
      createsOn: systemId,
      memo: {
        systemId,
        volumeIds: [],
        serverIds: attach?.map(({ id }) => id) ?? [],
        labels,
        namesakeIds: namesakes.map(({ id }) => id),
        sameLuns: values.unifyLuns,
        firstLun: lun,
        serverNames: attach?.map((server) => server.name) ?? [],
      },
    };
  },

  async report(memo, scope, createdVolumeIds) {
    // Where HID's jobs do not give the new ids, the volumes are found by their labels.
    const listed =
      createdVolumeIds.length > 0 ? [] : await readVolumesWithLabels(scope.reader, memo.systemId, memo.labels);
    const found = listed.filter(({ id, label }) => memo.labels.includes(label) && !memo.namesakeIds.includes(id));
    const volumeIds = [...createdVolumeIds, ...found.map(({ id }) => id)].sort((a, b) => Number(a) - Number(b));
    if (volumeIds.length === 0) throw new Refusal('HID does not list the new volumes yet.');
    const volumes = await readVolumesById(scope.reader, memo.systemId, volumeIds);
    const { firstLun, labels, serverNames } = memo;
    const luns = volumes.flatMap(({ id, label }) =>
      firstLun === undefined
        ? []
        : serverNames.map((server) => ({ volumeId: id, server, lun: firstLun + labels.indexOf(label) })),
    );
    return [
      ...(await readVolumesResultReport({ ...memo, volumeIds, luns }, scope, 'new')),
      ...describeWwidEndings(volumes),
    ];
  },
});

/** A setting that would be ignored is refused, since the person is counting on it. */
function requireOnlyWith(values: Record<string, unknown>, dependents: object, needed: string, words: string): void {
  const stray = Object.keys(dependents).find((name) => values[name] !== undefined && values[name] !== false);
  if (stray && values[needed] === undefined) throw new Refusal(`This needs ${words} as well.`, stray);
}
