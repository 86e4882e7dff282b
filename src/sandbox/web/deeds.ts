import { z } from 'zod';
import { controlsOf } from '../slack/block-kit/blocks.ts';
import { isButton, labelOf } from '../slack/reading/labels.ts';
import type { Modal, Person } from '../slack/stand-in.ts';
import { channelsOf, messagesFor, type Visit } from './scene.ts';

const label = z.string();

/** What a visitor can do. `block` is the id of the block that holds a button, as labels repeat. */
export const deedSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('type'), channel: z.string(), line: z.string().max(4000) }),
  z.object({ kind: z.literal('click'), ts: z.string(), block: z.string(), label }),
  z.object({ kind: z.literal('open-home') }),
  z.object({ kind: z.literal('click-home'), block: z.string(), label }),
  z.object({ kind: z.literal('click-modal'), label }),
  z.object({ kind: z.literal('fill'), label, text: z.string() }),
  z.object({ kind: z.literal('search'), label, query: z.string() }),
  z.object({ kind: z.literal('choose'), label, options: z.array(z.string()) }),
  z.object({ kind: z.literal('choose-ids'), label, ids: z.array(z.string()) }),
  z.object({ kind: z.literal('attach'), label, name: z.string(), base64: z.base64() }),
  z.object({ kind: z.literal('submit') }),
  z.object({ kind: z.literal('close') }),
  z.object({ kind: z.literal('mishap'), index: z.int() }),
]);

export type Deed = z.infer<typeof deedSchema>;

function present<Thing>(thing: Thing | undefined, what: string): Thing {
  if (thing === undefined) throw new Error(`That ${what} is no longer there.`);
  return thing;
}

/** Does it as the person would at a Slack client. A search returns the options found. */
export async function perform(visit: Visit, person: Person, deed: Deed): Promise<unknown> {
  if (visit.hold && deed.kind !== 'open-home') throw new Error(visit.hold);
  const modal = (): Modal => present(person.modal, 'form');
  switch (deed.kind) {
    case 'type': {
      const channel = channelsOf(visit, person).find(({ id }) => id === deed.channel);
      return person.type(present(channel, 'channel'), deed.line);
    }
    case 'click': {
      const found = messagesFor(visit, person).find(({ ts }) => ts === deed.ts);
      const message = present(found, 'message');
      const block = message.blocks.find(({ block_id }) => block_id === deed.block);
      // An edit renames the blocks, and may cross with the click.
      return person.click(block ? { ...message, blocks: [block] } : message, deed.label);
    }
    case 'open-home':
      return person.openHome();
    case 'click-home': {
      const home = present(person.home, 'tab');
      const alike = controlsOf(home.view.blocks).filter((each) => isButton(each) && labelOf(each) === deed.label);
      const index = alike.findIndex(({ block }) => block.block_id === deed.block);
      return home.click(deed.label, alike.length === 1 ? 0 : index);
    }
    case 'click-modal':
      return modal().click(deed.label);
    case 'fill':
      return modal().fill(deed.label, deed.text);
    case 'search':
      return modal().search(deed.label, deed.query);
    case 'choose':
      return modal().choose(deed.label, ...deed.options);
    case 'choose-ids': {
      const known = [...visit.personas.map((persona) => persona.person), ...visit.channels];
      return modal().choose(deed.label, ...known.filter(({ id }) => deed.ids.includes(id)));
    }
    case 'attach':
      return modal().attach(deed.label, { name: deed.name, content: Buffer.from(deed.base64, 'base64') });
    case 'submit':
      return modal().submit();
    case 'close':
      return person.modal?.close();
    case 'mishap': {
      const mishap = present(visit.mishaps[deed.index], 'button');
      const mend = visit.broken.get(mishap);
      if (!mend) return void visit.broken.set(mishap, mishap.cause());
      visit.broken.delete(mishap);
      return mend();
    }
  }
}
