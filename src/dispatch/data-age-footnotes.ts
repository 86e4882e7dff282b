import type { InventoryReader } from '../inventory/reader.ts';
import { SECOND } from '../runtime/clock.ts';
import { type DocumentPart, footnote } from '../text/document.ts';
import { formatDuration } from '../text/times.ts';

export const MIN_DATA_AGE_TO_MENTION_MS = 5 * SECOND;

export function dataAgeFootnotes({ asOf = Infinity, serverVolumes }: InventoryReader, now: number): DocumentPart[] {
  const age = Math.max(0, now - asOf);
  const attachmentsAge = now - serverVolumes.asOf;
  return [
    ...(age >= MIN_DATA_AGE_TO_MENTION_MS ? [`As of ${formatDuration(age)} ago`] : []),
    ...(attachmentsAge - age >= MIN_DATA_AGE_TO_MENTION_MS
      ? [`Attachments as of ${formatDuration(attachmentsAge)} ago`]
      : []),
  ].map(footnote);
}
