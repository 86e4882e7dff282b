import { z } from 'zod';
import { interactiveElementsOf } from '../slack/block-kit/blocks.ts';
import { isButton, labelOfElement } from '../slack/plain-text/labels.ts';
import type { Modal, Person } from '../slack/stand-in.ts';
import { channelsVisibleTo, type DemoSession, messagesVisibleTo } from './demo-setup.ts';
import { toPageOption } from './screen.ts';

const label = z.string();

/** What a visitor can do. `block` is the id of the block that holds a button, as labels repeat. */
export const pageActionSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('type'), channel: z.string(), thread: z.string().optional(), line: z.string().max(4000) }),
  z.object({ kind: z.literal('click'), ts: z.string(), block: z.string(), label }),
  z.object({ kind: z.literal('open-home') }),
  z.object({ kind: z.literal('click-home'), block: z.string(), label }),
  z.object({ kind: z.literal('click-modal'), label }),
  z.object({ kind: z.literal('fill'), label, text: z.string() }),
  z.object({ kind: z.literal('search'), label, query: z.string() }),
  z.object({ kind: z.literal('choose'), label, options: z.array(z.string()) }),
  z.object({ kind: z.literal('pick'), label, values: z.array(z.string()) }),
  z.object({ kind: z.literal('choose-ids'), label, ids: z.array(z.string()) }),
  z.object({ kind: z.literal('attach'), label, name: z.string(), base64: z.base64() }),
  z.object({ kind: z.literal('submit') }),
  z.object({ kind: z.literal('close') }),
  z.object({ kind: z.literal('fault'), index: z.int() }),
]);

export type PageAction = z.infer<typeof pageActionSchema>;

function present<Thing>(thing: Thing | undefined, what: string): Thing {
  if (thing === undefined) throw new Error(`That ${what} is no longer there.`);
  return thing;
}

/** Does it as the person would at a Slack client. A search returns the options found. */
export async function performPageAction(session: DemoSession, person: Person, action: PageAction): Promise<unknown> {
  if (session.hold && action.kind !== 'open-home') throw new Error(session.hold);
  const modal = (): Modal => present(person.modal, 'form');
  const messageAt = (ts: string) =>
    present(
      messagesVisibleTo(session, person).find((message) => message.ts === ts),
      'message',
    );
  switch (action.kind) {
    case 'type': {
      const found = channelsVisibleTo(session, person).find(({ id }) => id === action.channel);
      const channel = present(found, 'channel');
      const thread = action.thread === undefined ? undefined : messageAt(action.thread);
      if (!action.line.startsWith('/')) return void (await person.say(channel, action.line, { thread }));
      if (thread) throw new Error('Slack has no slash commands in threads. Begin with @hidbot instead.');
      return person.type(channel, action.line);
    }
    case 'click': {
      const message = messageAt(action.ts);
      const block = message.blocks.find(({ block_id }) => block_id === action.block);
      if (block && !interactiveElementsOf([block]).some(isButton))
        return person.select({ ...message, blocks: [block] }, action.label);
      // An edit renames the blocks, and may cross with the click.
      return person.click(block ? { ...message, blocks: [block] } : message, action.label);
    }
    case 'open-home':
      return person.openHome();
    case 'click-home': {
      const home = present(person.home, 'tab');
      const alike = interactiveElementsOf(home.view.blocks).filter(
        (each) => isButton(each) && labelOfElement(each) === action.label,
      );
      const index = alike.findIndex(({ block }) => block.block_id === action.block);
      return home.click(action.label, alike.length === 1 ? 0 : index);
    }
    case 'click-modal': {
      const controls = interactiveElementsOf(modal().view.blocks);
      const isPress = controls.some((each) => isButton(each) && labelOfElement(each) === action.label);
      const menu = controls.find(({ block, element }) => block.type === 'actions' && element.type === 'static_select');
      return menu && !isPress ? modal().choose(labelOfElement(menu), action.label) : modal().click(action.label);
    }
    case 'fill':
      return modal().fill(action.label, action.text);
    case 'search':
      return (await modal().listOptions(action.label, action.query)).map(toPageOption);
    case 'pick':
      return modal().pick(action.label, ...action.values);
    case 'choose':
      return modal().choose(action.label, ...action.options);
    case 'choose-ids': {
      const known = [...session.personas.map((persona) => persona.person), ...session.channels];
      return modal().choose(action.label, ...known.filter(({ id }) => action.ids.includes(id)));
    }
    case 'attach':
      return modal().attach(action.label, { name: action.name, content: Buffer.from(action.base64, 'base64') });
    case 'submit':
      return modal().submit();
    case 'close':
      return person.modal?.close();
    case 'fault': {
      const fault = present(session.faults[action.index], 'button');
      const mend = session.broken.get(fault);
      if (!mend) return void session.broken.set(fault, fault.cause());
      session.broken.delete(fault);
      return mend();
    }
  }
}
