import { type DocumentPart, paragraph } from '../../text/document.ts';
import { mention, type RichText, richText } from '../../text/rich-text.ts';
import type { Change } from '../change.ts';
import { describeDoubtAfterRestore, describeStages, describeWhatWasSent } from '../description.ts';
import { editChangeIfStateUnchanged, type PipelineServices } from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { hasSentAnything, undoLabelOf } from '../stages.ts';

/** Its requester hears of it at once, and not when its time comes or after someone has approved it. */
export const endOutdatedChange = (pipeline: PipelineServices, change: Change): Promise<void> =>
  editChangeIfStateUnchanged(pipeline, change, (editor) =>
    endWithoutSending(editor, 'stale', 'hidbot has been upgraded, and this plan lacks facts that it now checks', [
      paragraph('If it is still wanted, press Plan again on the card.'),
    ]),
  );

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
