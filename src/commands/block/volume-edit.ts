import { facts, type Part, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatSize } from '../../basics/sizes.ts';
import { code, say } from '../../basics/text.ts';
import { listOf, sameWord, unique } from '../../basics/words.ts';
import { type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { serverNames } from '../../inventory/attachments.ts';
import type { Reader } from '../../inventory/inventory.ts';
import { keyOf, VOLUME } from '../../inventory/kinds.ts';
import { recordedUsesOf } from '../../inventory/volume-use.ts';
import { change } from '../command.ts';
import { alsoCalled, target } from '../fields/field.ts';
import { growth, requireSize } from '../fields/plain.ts';
import { systemFlag } from '../fields/references.ts';
import { sum } from '../listing.ts';
import { effectOn, requireRoom } from './pool-effect.ts';
import {
  attachedTo,
  boundTo,
  namesOf,
  oneVolume,
  poolOf,
  sameLabelWarning,
  systemOf,
  VOLUME_SIZES,
  volumeId,
  volumeLabel,
  volumeName,
  volumesField,
  volumesNamed,
  volumeTable,
} from './volume-facts.ts';
import { requireUnlocked } from './volume-lock.ts';
import { reportVolumes, volumesMemo } from './volume-report.ts';
import { checkUses } from './volume-use-rules.ts';

export const volumeExpand = change({
  name: 'volume expand',
  summary: 'Make a volume larger',
  example: 'ora_data1 --size +100GiB',
  menu: 'Expand a volume',
  roles: ['storage'],
  risk: 'change',
  selfService: true,
  fields: {
    volume: oneVolume,
    size: growth({ label: 'Size', hint: 'The new size, or with + the amount to add.', example: '1 TiB, or +100 GiB' }),
    system: systemFlag,
  },
  memo: volumesMemo,

  async plan({ volume, size: grown }, { reader }) {
    const { systemId } = volume;
    const size = grown(volume.size);
    if (size <= volume.size) {
      const why = size < volume.size ? 'now, and a volume cannot shrink' : 'already';
      const now = `${volumeName(volume)} is ${formatSize(volume.size)} ${why}.`;
      throw new Refusal(`${now} Give a larger size, or an amount to add such as +100GiB.`, 'size');
    }
    requireSize(size, VOLUME_SIZES, 'size');
    const [pool, uses] = await Promise.all([poolOf(reader, volume), checkUses(reader, 'expand', [volume], 'volume')]);
    if (pool) requireRoom(pool, size - volume.size, 'size');

    const title = `Expand ${volumeName(volume)} to ${formatSize(size)}`;
    return {
      ...boundTo([volume], uses),
      title,
      parts: [
        facts({
          Id: `${volumeId(volume)} on ${systemId}`,
          Size: `${formatSize(volume.size)} → ${formatSize(size)} (+${formatSize(size - volume.size)})`,
          Used: volume.used === undefined ? undefined : formatSize(volume.used),
          'Attached to': attachedTo(volume, uses),
        }),
        ...(pool ? effectOn(pool, { subscribed: size - volume.size }) : []),
        ...uses.warnings,
      ],
      calls: [{ title, write: volumeApi.expand(volume, size), clue: { verb: 'updat|expand', names: namesOf(volume) } }],
      memo: {
        systemId,
        volumeIds: [volume.id],
        serverIds: uses.attachments.of(volume.id).map(({ server }) => server.id),
      },
    };
  },
  report: (memo, scope) => reportVolumes(memo, scope, 'resized'),
});

export const volumeRename = change({
  name: 'volume rename',
  summary: 'Rename a volume',
  example: 'ora_tmp1 ora_stage1',
  roles: ['storage'],
  risk: 'change',
  fields: {
    volume: oneVolume,
    name: target(alsoCalled(volumeLabel({ label: 'New name', hint: 'At most 32 characters.' }), 'to', 'label')),
    system: systemFlag,
  },
  memo: volumesMemo,

  async plan({ volume, name }, { reader }) {
    const { systemId } = volume;
    if (name === volume.label) throw new Refusal('That is its name already.', 'name');
    const uses = await checkUses(reader, 'rename', [volume], 'volume');
    const others = await reader.list(volumeApi.list(systemId), 'volume');
    const taken = others.some((other) => other.id !== volume.id && sameWord(other.label, name));
    const title = `Rename ${volumeName(volume)} to ${name}`;
    return {
      ...boundTo([volume], uses),
      names: [name],
      title,
      parts: [
        facts({ Id: `${volumeId(volume)} on ${systemId}`, Size: formatSize(volume.size) }),
        ...(taken ? [warning(sameLabelWarning([name], systemId))] : []),
        ...uses.warnings,
      ],
      calls: [
        {
          title,
          write: volumeApi.rename(volume, name),
          clue: { verb: 'updat|renam', names: [...namesOf(volume), name] },
        },
      ],
      memo: { systemId, volumeIds: [volume.id], serverIds: [] },
    };
  },
  report: (memo, scope) => reportVolumes(memo, scope, 'new'),
});

export const volumeDelete = change({
  name: 'volume delete',
  summary: 'Delete volumes and their data',
  example: 'ora_old --reason "migrated"',
  roles: ['storage'],
  risk: 'guarded',
  fields: {
    volumes: volumesField(
      (volume) => volume.recordedUse.provisioning !== 'attached' && recordedUsesOf(volume).length === 0,
    ),
    system: systemFlag,
  },

  async plan({ volumes }, { reader, store }) {
    const title = `Delete ${volumesNamed(volumes)}`;
    const unlocked = await requireUnlocked(store.db, volumes, title);
    const uses = await checkUses(reader, 'delete', volumes, 'volumes');
    const { attachments } = uses;
    const attached = volumes.filter(({ id }) => attachments.of(id).length > 0);
    if (attached.length > 0) {
      const servers = unique(attached.flatMap(({ id }) => serverNames(attachments.of(id))));
      const detach = `/hid volume detach ${attached.map((each) => keyOf(VOLUME, each)).join(' ')} --from ${servers.join(',')}`;
      const are = attached.length > 1 ? 'are' : 'is';
      throw new Refusal(
        say`${volumesNamed(attached)} ${are} attached to ${listOf(servers)}. Detach first: ${code(detach)}`,
        'volumes',
      );
    }
    return {
      ...boundTo(volumes, uses),
      ...unlocked,
      stoppedByLocks: true,
      title,
      parts: [
        volumeTable(volumes, uses),
        facts({ System: systemOf(volumes) }),
        ...(await spaceFreed(reader, volumes)),
        ...uses.warnings,
        warning('Deleting destroys the data, and cannot be undone.'),
      ],
      calls: volumes.map((volume) => ({
        title: `Delete ${volumeName(volume)}`,
        write: volumeApi.remove(volume),
        clue: { verb: 'delet', names: namesOf(volume) },
      })),
    };
  },
});

async function spaceFreed(reader: Reader, volumes: Volume[]): Promise<Part[]> {
  const pools = unique(await Promise.all(volumes.map((volume) => poolOf(reader, volume))));
  return pools.flatMap((pool) => {
    const inPool = volumes.filter(({ poolId }) => poolId === pool?.id);
    return pool
      ? effectOn(pool, { subscribed: -sum(inPool, ({ size }) => size), used: -sum(inPool, ({ used }) => used) })
      : [];
  });
}
