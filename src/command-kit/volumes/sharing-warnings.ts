import type { VolumeAttachment } from '../../inventory/attachments.ts';
import { type DocumentPart, warning } from '../../text/document.ts';
import { joinAsShortList, unique } from '../../text/words.ts';

export const sharedStorageWarning = (sharers: string[]): DocumentPart[] =>
  sharers.length > 0
    ? [
        warning(
          `This shares storage with ${joinAsShortList(sharers)}. Servers that write to one volume need cluster software.`,
        ),
      ]
    : [];

/** A warning where the servers that have a volume and those that get it would not be in one host mode. */
export function hostModeWarning(holders: VolumeAttachment[], newModes: string[]): DocumentPart[] {
  const modeOf = ({ server, volume }: VolumeAttachment) =>
    volume.paths.find(({ hostMode }) => hostMode)?.hostMode ?? server.os;
  const others = holders.filter((holder) => newModes.some((mode) => mode !== modeOf(holder)));
  const described = unique(others.map((holder) => `${holder.server.name} (${modeOf(holder)})`)).sort();
  return others.length > 0
    ? [
        warning(
          `The host modes differ: this attaches as ${joinAsShortList(unique(newModes))}, unlike ${joinAsShortList(described)}.`,
        ),
      ]
    : [];
}
