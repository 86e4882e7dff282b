import { z } from 'zod';
import { facts, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatSize } from '../../basics/sizes.ts';
import { comparable, listOf, unique } from '../../basics/words.ts';
import { type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { keyOf, nameOf, POOL } from '../../inventory/kinds.ts';
import { change } from '../command.ts';
import { advanced, alsoCalled, optional, target, withDefault } from '../fields/field.ts';
import { LONGEST_LABEL } from '../fields/names.ts';
import { size, wholeNumber } from '../fields/plain.ts';
import { systemFlag } from '../fields/references.ts';
import { SAVING_NAMES, savingField } from './data-saving.ts';
import { PATH_FIELDS, planPaths, serverBasis, servers } from './paths.ts';
import { choosePool, PLACEMENT_FIELDS } from './placement.ts';
import { effectOn, requireRoom } from './pool-effect.ts';
import { PROTECTION_FIELDS, planProtection } from './protection.ts';
import { sameLabelWarning, VOLUME_SIZES, volumeLabel } from './volume-facts.ts';
import { reportVolumes, volumesMemo } from './volume-report.ts';

const MOST_AT_ONCE = 100;
const HIGHEST_NUMBER = 999_999;

export const volumeCreate = change({
  name: 'volume create',
  summary: 'Create volumes, and attach them',
  example: 'ora_data --size 500GiB --count 4 --tier Gold --attach db-1,db-2',
  menu: 'Create volumes',
  roles: ['storage'],
  risk: 'change',
  selfService: true,
  fields: {
    name: target(
      alsoCalled(
        volumeLabel({ label: 'Name', hint: 'Several volumes are numbered after it.', example: 'ora_data' }),
        'label',
      ),
    ),
    size: size({ label: 'Size', hint: 'Of each volume, from 1 GiB to 60 TiB.', example: '500 GiB' }, VOLUME_SIZES),
    count: withDefault(wholeNumber({ label: 'Count', hint: 'How many volumes.', example: '1' }, 1, MOST_AT_ONCE), 1),
    ...PLACEMENT_FIELDS,
    attach: alsoCalled(optional(servers({ label: 'Attach to', hint: 'The servers that will use them.' })), 'to'),
    system: systemFlag,
    firstNumber: advanced(
      alsoCalled(
        optional(
          wholeNumber(
            { label: 'First number', hint: 'Follows on from the highest in use otherwise.' },
            0,
            HIGHEST_NUMBER,
          ),
        ),
        'suffix',
      ),
    ),
    saving: savingField,
    ...PATH_FIELDS,
    ...PROTECTION_FIELDS,
  },
  oneOf: ['pool', 'tier'],
  memo: volumesMemo.extend({ labels: z.array(z.string()), namesakeIds: z.array(z.string()) }),

  async plan(values, { finder, reader }) {
    const { name, size, count, tier, attach, saving } = values;
    requireOnlyWith(values, PROTECTION_FIELDS, 'protect', 'protection');
    requireOnlyWith(values, { ...PATH_FIELDS, ...PROTECTION_FIELDS }, 'attach', 'servers to attach to');
    const pool = await choosePool(finder, values.pool, tier, size * count);
    const { systemId } = pool;
    requireRoom(pool, size * count, 'size');

    const existing = await reader.list(volumeApi.list(systemId), 'volume');
    const firstNumber = values.firstNumber ?? (count > 1 ? nextNumber(existing, name) : undefined);
    const labels = labelsFor(name, count, firstNumber);
    const wanted = new Set(labels.map(comparable));
    const namesakes = existing.filter((volume) => wanted.has(comparable(volume.label)));
    const paths = attach && (await planPaths(reader, systemId, attach, values));
    const protect = await planProtection(reader, values, name);

    const names = count > 2 ? `${labels[0]} to ${labels.at(-1)}` : listOf(labels);
    const title = `Create ${attach ? 'and attach ' : ''}${names}`;
    const order = {
      systemId,
      poolId: pool.id,
      tier,
      label: name,
      size,
      count,
      firstNumber,
      attach: paths?.attaching,
      saving,
      protect: protect?.protection,
    };
    return {
      title,
      parts: [
        facts({
          Size: count > 1 ? `${count} × ${formatSize(size)} = ${formatSize(size * count)}` : formatSize(size),
          Pool: `${nameOf(POOL, pool)} (${pool.tiers.join('+') || pool.type}) on ${systemId}`,
          'Data saving': saving && SAVING_NAMES[saving],
          Protection: protect?.description,
        }),
        ...(paths?.parts ?? []),
        ...effectOn(pool, { subscribed: size * count }),
        ...(namesakes.length > 0
          ? [warning(sameLabelWarning(unique(namesakes.map((volume) => volume.label)), systemId))]
          : []),
      ],
      calls: [{ title, write: volumeApi.create(order), clue: { verb: 'creat', names: labels } }],
      target: name,
      names: [...labels, pool.label],
      resources: [...wanted].map((each) => `the name ${each} on ${systemId}`),
      basis: {
        [`The name of pool ${pool.id}`]: pool.label,
        [`The set of volumes named ${names}`]: namesakes
          .map(({ id }) => `volume ${id}`)
          .sort()
          .join(', '),
        ...serverBasis(attach ?? []),
      },
      choices: { pool: [keyOf(POOL, pool)], firstNumber: firstNumber === undefined ? [] : [String(firstNumber)] },
      check: `volume list --system ${systemId} --match "${name}"`,
      createsOn: systemId,
      memo: {
        systemId,
        volumeIds: [],
        serverIds: attach?.map(({ id }) => id) ?? [],
        labels,
        namesakeIds: namesakes.map(({ id }) => id),
      },
    };
  },

  async report(memo, scope, createdVolumeIds) {
    // Where HID's jobs do not give the new ids, the volumes are found by their labels.
    const listed = createdVolumeIds.length > 0 ? [] : await scope.reader.list(volumeApi.list(memo.systemId), 'volume');
    const found = listed.filter(({ id, label }) => memo.labels.includes(label) && !memo.namesakeIds.includes(id));
    const volumeIds = [...createdVolumeIds, ...found.map(({ id }) => id)].sort((a, b) => Number(a) - Number(b));
    if (volumeIds.length === 0) throw new Refusal('HID does not list the new volumes yet.');
    return reportVolumes({ ...memo, volumeIds }, scope, 'new');
  },
});

/** A setting that would be ignored is refused, since the person is counting on it. */
function requireOnlyWith(values: Record<string, unknown>, dependents: object, needed: string, words: string): void {
  const stray = Object.keys(dependents).find((name) => values[name] !== undefined && values[name] !== false);
  if (stray && values[needed] === undefined) throw new Refusal(`This needs ${words} as well.`, stray);
}

/** One past the highest number in use after the name, so that more ora_data volumes follow the ones there are. */
function nextNumber(existing: Volume[], name: string): number {
  const prefix = name.toLowerCase();
  return existing.reduce((next, { label }) => {
    const rest = label.toLowerCase().startsWith(prefix) ? label.slice(prefix.length) : '';
    return /^\d{1,5}$/.test(rest) ? Math.max(next, Number(rest) + 1) : next;
  }, 1);
}

function labelsFor(name: string, count: number, firstNumber: number | undefined): string[] {
  const labels = Array.from(
    { length: count },
    (_, index) => name + (firstNumber === undefined ? '' : firstNumber + index),
  );
  const tooLong = labels.findLast((each) => [...each].length > LONGEST_LABEL);
  if (!tooLong) return labels;
  throw new Refusal(`With its number, ${tooLong} would be over the limit of ${LONGEST_LABEL} characters.`, 'name');
}
