import type { ReceivedRequest } from '../../src/sandbox/hid/api/listener.ts';
import type { HidSimulator } from '../../src/sandbox/hid/simulator.ts';
import type { Person } from '../../src/sandbox/slack/stand-in.ts';

const GiB = 2 ** 30;
const POOL = 'bronze-1';

/** A repeatable stream of numbers from 0 up to 1. */
export function randomFrom(seed: number) {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export const shuffled = <T>(items: T[], random: () => number) =>
  items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);

/** One change that the drill asks for. Each has a volume of its own, so every write in HID's record has one owner. */
export interface Order {
  kind: string;
  name: string;
  line: string;
  verdict?: 'Approve' | 'Reject';
  /** Its clicks are delivered twice at once, which takes them to both replicas. */
  doubled: boolean;
  /** Its volume in HID, unless it is to create one. */
  path?: string;
  /** Each makes one write. One otherwise. */
  stages?: number;
  owns(write: ReceivedRequest): boolean;
  tookEffect(): boolean;
  /** The change that was confirmed, once there is one. */
  id?: string;
  requester?: Person;
}

const MIX: [string, Order['verdict']?][] = [
  ...['create', 'attach', 'expand', 'rename'].flatMap((kind) => Array<[string]>(3).fill([kind])),
  ...Array<[string]>(4).fill(['create in stages']),
  ['delete', 'Approve'],
  ['detach', 'Approve'],
  ['delete', 'Reject'],
  ['detach', 'Reject'],
];

function orderFor(hid: HidSimulator, kind: string, name: string) {
  if (kind === 'create in stages') {
    // Far above those that HID picks for the attaches.
    const lun = 2047 - (Number(name.replace(/\D/g, '')) % 1500);
    return {
      line: `/hid volume create ${name} --size 1G --pool ${POOL} --attach db-3 --lun ${lun}`,
      stages: 2,
      owns: ({ body }: ReceivedRequest) => new RegExp(`"${name}"|"lun":${lun}\\b`).test(JSON.stringify(body ?? '')),
      tookEffect: () =>
        hid.estate.attachments.some((each) => each.lun === lun && each.volumeId === hid.volume(name)?.id),
    };
  }
  if (kind === 'create') {
    return {
      line: `/hid volume create ${name} --size 1G --pool ${POOL}`,
      owns: ({ body }: ReceivedRequest) => JSON.stringify(body ?? '').includes(`"${name}"`),
      tookEffect: () => hid.volume(name) !== undefined,
    };
  }
  const { id, systemId } = hid.addVolume({ label: name, pool: POOL, size: GiB });
  if (kind === 'detach') hid.attach(name, 'backup-1');
  const attached = () => hid.estate.attachments.some((each) => each.systemId === systemId && each.volumeId === id);
  const [rest, tookEffect] = {
    attach: ['--to db-3', attached],
    detach: ['--from backup-1', () => !attached()],
    expand: ['--size +1G', () => hid.volume(name)?.size === 2 * GiB],
    rename: [`${name}_new`, () => hid.volume(`${name}_new`) !== undefined],
    delete: ['', () => hid.volume(name) === undefined],
  }[kind] as [string, () => boolean];
  return {
    line: `/hid volume ${kind} ${name} ${rest}`,
    path: `/v1/storage-systems/${systemId}/volumes/${id}`,
    // A new volume may take the id of one that the drill has deleted. Only its attach names a LUN.
    owns: ({ path, body }: ReceivedRequest) =>
      path.endsWith(`/volumes/${id}`) ||
      (!JSON.stringify(body ?? '').includes('"lun"') &&
        new RegExp(`"volumeId":"?${id}\\b`).test(JSON.stringify(body ?? ''))),
    tookEffect,
  };
}

/** Makes the orders, and in HID the volumes that they act on. */
export function ordersFor(hid: HidSimulator, count: number, random: () => number): Order[] {
  const kinds = Array.from({ length: count }, (_, index) => MIX[(index * 7) % MIX.length]);
  return shuffled(kinds, random).map(([kind, verdict], index) => {
    const name = `drill_${String(index).padStart(5, '0')}`;
    return { kind, name, verdict, doubled: index % 4 === 0, ...orderFor(hid, kind, name) };
  });
}

export type SpareOrders = ReturnType<typeof spareOrdersFor>;

/** Orders for the faults that need a change of their own. Made beforehand, so that none takes a deleted volume's id. */
export function spareOrdersFor(hid: HidSimulator, rounds: number) {
  const make = (kind: string, count: number, verdict?: Order['verdict']): Order[] =>
    Array.from({ length: count }, (_, index) => {
      const name = `spare_${kind}_${String(index).padStart(4, '0')}`;
      return { kind, name, verdict, doubled: false, ...orderFor(hid, kind, name) };
    });
  const unused = { delete: make('delete', 5 * rounds, 'Approve'), rename: make('rename', rounds) };
  const taken: Order[] = [];
  return {
    taken,
    take(kind: keyof typeof unused) {
      const order = unused[kind].shift();
      taken.push(order);
      return order;
    },
  };
}
