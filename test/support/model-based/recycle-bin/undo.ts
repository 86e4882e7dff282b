import { expect } from 'vitest';
import type { Volume } from '../../../../src/sandbox/hid/state/estate.ts';
import type { Message } from '../../../../src/sandbox/slack/stand-in.ts';
import { buttonsOf, textOf, type World } from '../../world.ts';
import { type HidConsole, NEW_VOLUME_FLAGS } from './console.ts';
import type { UNDOS } from './script.ts';

/** Each makes a change, and gives its volume and the message that has the button. */
export function undoableChanges(world: World, hidConsole: HidConsole) {
  const { hid, slack, first, carryOut, request } = world;
  const replyWith = (button: string, card: Message) =>
    slack.thread(card).findLast((reply) => buttonsOf(reply).includes(button));
  const shown = (card: Message) => world.type(first, `/hid change show ${/^Change (\w+)/m.exec(textOf(card))[1]}`);

  const changes: Record<(typeof UNDOS)[number], () => Promise<[Volume, Message]>> = {
    async 'Attach again'() {
      const volume = hidConsole.addVolume();
      hid.attach(volume.label, 'app-1');
      return [volume, replyWith('Attach again', await carryOut(`/hid volume detach ${volume.label} --from app-1`))];
    },
    async 'Rename back'() {
      const volume = hidConsole.addVolume();
      return [
        volume,
        replyWith('Rename back', await carryOut(`/hid volume rename ${volume.label} ${hidConsole.newLabel()}`)),
      ];
    },
    async 'Go on'() {
      const label = hidConsole.newLabel();
      const lun = 100 + Number(/\d+/.exec(label));
      const card = await request(first, `/hid volume create ${label} ${NEW_VOLUME_FLAGS} --attach app-1 --lun ${lun}`);
      hid.failNextJob({ cause: 'The port is busy.' });
      await world.pass();
      expect(card.text).toMatch(/^Partly succeeded/);
      return [hid.volume(label), card];
    },
    async 'Do it again'() {
      const volume = hidConsole.addVolume();
      return [volume, await shown(await carryOut(`/hid volume expand ${volume.label} --size +1G`))];
    },
    async 'Do it again, of a delete'() {
      const volume = hidConsole.addVolume();
      const card = await request(first, `/hid volume delete ${volume.label}`);
      await world.click(first, card, 'Withdraw');
      return [volume, await shown(card)];
    },
  };
  return changes;
}
