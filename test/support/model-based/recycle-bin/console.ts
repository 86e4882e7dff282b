import type { Volume } from '../../../../src/sandbox/hid/state/estate.ts';
import type { World } from '../../world.ts';
import { MINUTE, type Retired } from './rules.ts';
import type { EDITS, Reuse } from './script.ts';
import type { Timeline } from './timeline.ts';

const GiB = 2 ** 30;
/** The least by which a thin volume grows. */
const PAGE = 42 * 2 ** 20;
const SIZES = { same: 50 * GiB, smaller: 30 * GiB, larger: 80 * GiB };
const POOLS = { same: 'gold-1', other: 'silver-1' };

export const NEW_VOLUME_FLAGS = `--size ${SIZES.same / GiB}G --pool ${POOLS.same}`;

export type HidConsole = ReturnType<typeof openHidConsole>;

/** What people and hosts do to volumes without the bot. */
export function openHidConsole({ hid, clock }: World, timeline: Timeline) {
  // The sample volumes and the other servers play no part, and would be read again at each of the bot's looks.
  const servers = hid.estate.servers.filter(({ name }) => ['db-1', 'app-1'].includes(name));
  Object.assign(hid.estate, { servers, volumes: [], attachments: [] });
  /** Volumes that were given another's id. The bot is never asked to touch one. */
  const strangers = new Set<Volume>();
  let named = 0;
  const newLabel = () => `v${++named}x`;
  const exists = (volume: Volume) => hid.estate.volumes.includes(volume);

  function attach({ volume, attachments }: Retired, ms: number) {
    if (attachments.some(({ to }) => to > clock.now())) return;
    attachments.push({ from: clock.now(), to: clock.now() + ms });
    hid.attach(volume.label, 'app-1');
    timeline.at(clock.now() + ms, () => exists(volume) && hid.detach(volume.label, 'app-1'));
  }

  const edits: Record<(typeof EDITS)[number], (label: string, retired: Retired) => unknown> = {
    write: (label) => hid.changeUsedSpace(label, 9 * GiB),
    'write a page': (label) => hid.changeUsedSpace(label, PAGE),
    'free space': (label) => hid.changeUsedSpace(label, -2 * GiB),
    attach: (_, retired) => attach(retired, Infinity),
    'attach for a while': (_, retired) => attach(retired, 20 * MINUTE),
    rename: (label) => hid.renameVolume(label, newLabel()),
    resize: (label, { volume }) => hid.resizeVolume(label, volume.size + GiB),
    move: (label) => hid.moveVolume(label, POOLS.other),
    remove: (label) => hid.removeVolume(label),
  };

  return {
    strangers,
    newLabel,
    exists,
    addVolume: () => hid.addVolume({ label: newLabel(), pool: POOLS.same, size: SIZES.same, used: 20 * GiB }),
    edit: (retired: Retired, how: keyof typeof edits) => edits[how](retired.volume.label, retired),

    reuseIdOf({ label, used }: Volume, as: Reuse) {
      // Nothing could tell an empty volume from its exact copy.
      const isCopy = used === 0 && Object.values(as).every((trait) => trait === 'same');
      const size = SIZES[isCopy ? 'smaller' : as.size];
      strangers.add(
        hid.replaceVolume(label, { label: as.name === 'same' ? label : newLabel(), pool: POOLS[as.pool], size }),
      );
    },
  };
}
