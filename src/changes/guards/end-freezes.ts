import type { Person } from '../../access/workspace.ts';
import { queueNotice } from '../../store/outbox-queue.ts';
import type { Tx } from '../../store/store.ts';
import { factList, paragraph } from '../../text/document.ts';
import { richText, timeInReadersZone } from '../../text/rich-text.ts';
import { ChangeEditor } from '../records/change-editor.ts';
import { loadChangeOrRefuse } from '../records/load.ts';
import { type Freeze, loadFreezesEndingAfter, lookAgainAtReadyChanges, removeFreezesOf } from './freezes.ts';

interface Ending extends Person {
  at: number;
  reason: string;
}

async function tellSetter(tx: Tx, { setById, until, reason, scheduled }: Freeze, by: Ending): Promise<void> {
  if (!setById || setById === by.id) return;
  const title = scheduled
    ? `${by.name} has withdrawn the freeze that you scheduled.`
    : `${by.name} has ended your freeze.`;
  const facts = factList({
    'Your freeze': richText`until ${timeInReadersZone(until)}: ${reason}`,
    'Their reason': by.reason,
  });
  await queueNotice(tx, setById, { title, parts: [facts] }, 'decision');
}

/** Ends these people's freezes that have begun. One that someone else has set since the last checks stands. */
export async function endBegunFreezes(tx: Tx, setterIds: string[], by: Ending): Promise<void> {
  const ids = [by.id, ...setterIds];
  for (const freeze of await loadFreezesEndingAfter(tx, by.at))
    if (!freeze.scheduled && ids.includes(freeze.setById)) await tellSetter(tx, freeze, by);
  await removeFreezesOf(tx, ids);
  await lookAgainAtReadyChanges(tx, by.at);
}

export async function withdrawScheduledFreeze(tx: Tx, changeId: string, by: Ending): Promise<void> {
  const freeze = (await loadFreezesEndingAfter(tx, by.at)).find(({ scheduled }) => scheduled?.changeId === changeId);
  if (!freeze) return;
  const ending = [paragraph(richText`Withdrawn by ${by.name}, ${timeInReadersZone(by.at)}.`)];
  const editor = new ChangeEditor(tx, await loadChangeOrRefuse(tx, changeId), by.at);
  await editor.move('cancelled', { by: { id: by.id, name: by.name }, status: { ending } });
  await tellSetter(tx, freeze, by);
  await lookAgainAtReadyChanges(tx, by.at);
}
