import { type DocumentPart, paragraph } from '../../text/document.ts';
import { mention, type RichText, richText } from '../../text/rich-text.ts';
import { describeDoubtAfterRestore, describeStages, describeWhatWasSent } from '../description.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { hasSentAnything, undoLabelOf } from '../stages.ts';

/** Ends a change whose present stage never reached HID, and tells the requester why. */
export async function endWithoutSending(
  editor: ChangeEditor,
  state: 'stale' | 'expired' | 'failed',
  why: RichText,
  parts: DocumentPart[] = [],
): Promise<void> {
  const { change } = editor;
  const begun = hasSentAnything(change);
  const headline = richText`${why}, so ${describeWhatWasSent(change)}.`;
  const ending = [paragraph(headline), ...parts];
  if (change.request.plan.stages.length > 0) await editor.dropSteps(change.steps);
  await editor.move(begun ? 'partly succeeded' : state, { status: { ending }, detail: { ending } });
  await editor.reply({
    title: richText`${mention(change.request.requester.id)} ${headline}`,
    parts: [...parts, ...describeDoubtAfterRestore(change), ...(begun ? describeStages(change) : [])],
    undoLabel: undoLabelOf(change),
  });
}
