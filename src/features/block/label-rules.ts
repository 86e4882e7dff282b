import { systemApi, takesMoreSignsInLabels } from '../../hid/api/systems.ts';
import type { InventoryReader } from '../../inventory/reader.ts';
import { Refusal } from '../../text/refusal.ts';
import { joinAsShortList, quoteAndTruncate, unique } from '../../text/words.ts';

const OUTSIDE_PLAIN = /[^\w.@ -]/gu;
const OUTSIDE_ASCII = /[^ -~]/gu;
const BAD_ENDS = /^[ -]+| +$/g;

/**
 * Refuses a new name for a volume or a pool, in the field `name`, that this system would not take. `labelField` cannot,
 * because the rule depends on the array's firmware, and the array is known only once every field has been read.
 */
export async function requireLabelAllowedOn(reader: InventoryReader, systemId: string, label: string): Promise<void> {
  const isPlain = !label.match(OUTSIDE_PLAIN) && !label.match(BAD_ENDS);
  if (isPlain || (await reader.offers('free-form labels'))) return;
  const [barred, allowed] = takesMoreSignsInLabels(await reader.read(systemApi.get(systemId)))
    ? [OUTSIDE_ASCII, 'ASCII characters']
    : [OUTSIDE_PLAIN, 'letters A to Z, digits, spaces and _ . @ -'];
  const meant = label.replace(BAD_ENDS, '').replace(barred, '_');
  if (meant === label) return;
  const found = unique(label.match(barred) ?? []).map(quoteAndTruncate);
  throw new Refusal(
    found.length > 0
      ? `On ${systemId} a name can hold only ${allowed}, and this has ${joinAsShortList(found)}.`
      : `On ${systemId} a name cannot begin with - or a space, or end with a space.`,
    'name',
    meant ? [{ typed: label, meant }] : [],
  );
}
