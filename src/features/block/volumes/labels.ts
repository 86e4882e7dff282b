import { type FieldWording, wholeNumberField } from '../../../command-kit/fields/basic.ts';
import type { Field } from '../../../command-kit/fields/field.ts';
import { labelField, MAX_LABEL_LENGTH } from '../../../command-kit/fields/names.ts';
import { isReservedLabel, RESERVED_LABEL_PREFIX } from '../../../hid/api/volume-record.ts';
import { type Volume, volumeApi } from '../../../hid/api/volumes.ts';
import type { InventoryReader } from '../../../inventory/reader.ts';
import { Refusal } from '../../../text/refusal.ts';
import { type RichText, richText } from '../../../text/rich-text.ts';
import { joinAsShortList, normalizeName } from '../../../text/words.ts';

const HIGHEST_NUMBER = 999_999;
/** As ds01, ds_10 and data1 do. In sql2019 and db2, the digits are part of the name. */
const ENDS_IN_FIRST_NUMBER = /^(.*\D(?=0\d|1$)|.*[_-](?=\d{1,3}$))(\d{1,6})$/;

const asNumber = wholeNumberField(
  { label: 'First number', hint: 'Zeros in front are kept. Follows on from the highest in use otherwise.' },
  0,
  HIGHEST_NUMBER,
);

/** The digits as they were typed. */
export const firstNumberField: Field<string> = {
  ...asNumber,
  chosen: undefined,
  async read(words, scope) {
    await asNumber.read(words, scope);
    return words.join('');
  },
};

export interface NumberedVolumeLabels {
  stem: string;
  /** The digits that follow the stem in the first label, if it has any. */
  first: string | undefined;
  labels: string[];
}

/** One past the highest number in use after the name, so that more ora_data volumes follow the ones there are. */
function numberAfter(name: string, labels: string[]): string {
  const prefix = name.toLowerCase();
  const inUse = labels
    .map((label) => (label.toLowerCase().startsWith(prefix) ? label.slice(prefix.length) : ''))
    .filter((rest) => /^\d{1,5}$/.test(rest));
  const highest = inUse.reduce((most, digits) => Math.max(most, Number(digits)), 0);
  const width = inUse.find((digits) => /^0\d/.test(digits))?.length ?? 0;
  return String(highest + 1).padStart(width, '0');
}

async function nextNumber(reader: InventoryReader, systemId: string, name: string): Promise<string> {
  const beginning = [...'0123456789'].map((digit) => name + digit);
  const existing = await reader.candidates(volumeApi.search({ name: { beginning } }, systemId), 'volume');
  return numberAfter(
    name,
    existing.map(({ label }) => label),
  );
}

function numberedLabels(stem: string, first: string | undefined, count: number): string[] {
  const labels = Array.from({ length: count }, (_, index) =>
    first === undefined ? stem : stem + String(Number(first) + index).padStart(first.length, '0'),
  );
  const tooLong = labels.findLast((each) => [...each].length > MAX_LABEL_LENGTH);
  if (!tooLong) return labels;
  throw new Refusal(`With its number, ${tooLong} would be over the limit of ${MAX_LABEL_LENGTH} characters.`, 'name');
}

/** Several volumes whose name ends in a first number count on from it. */
function splitFirstNumber(name: string, count: number): { stem: string; first: string | undefined } {
  const [, stem = name, first] = (count > 1 && ENDS_IN_FIRST_NUMBER.exec(name)) || [];
  return { stem, first };
}

/** The labels of the volumes in a sheet's row, given those that are `taken` already. */
export function numberedLabelsForSheetRow(name: string, count: number, taken: () => string[]) {
  const { stem, first } = splitFirstNumber(name, count);
  const next = first === undefined && count > 1 ? numberAfter(name, taken()) : undefined;
  return { names: numberedLabels(stem, first ?? next, count), followsOn: Number(next) > 1 };
}

/** The labels of new volumes. */
export async function chooseNumberedVolumeLabels(
  reader: InventoryReader,
  systemId: string,
  { name, count, firstNumber }: { name: string; count: number; firstNumber: string | undefined },
): Promise<NumberedVolumeLabels> {
  const { stem, first: given } =
    firstNumber === undefined ? splitFirstNumber(name, count) : { stem: name, first: firstNumber };
  const first = given ?? (count > 1 ? await nextNumber(reader, systemId, name) : undefined);
  return { stem, first, labels: numberedLabels(stem, first, count) };
}

/** A label for a volume of the site's own. */
export const volumeLabelField = (wording: FieldWording): Field<string> => {
  const field = labelField(wording);
  return {
    ...field,
    async read(words, scope) {
      const typed = await field.read(words, scope);
      if (isReservedLabel(typed))
        throw new Refusal(`A name that begins ${RESERVED_LABEL_PREFIX} marks a volume as HID's own.`);
      return typed;
    },
  };
};

export async function readVolumesWithLabels(
  reader: InventoryReader,
  systemId: string,
  labels: string[],
): Promise<Volume[]> {
  const candidates = await reader.candidates(volumeApi.search({ name: { equal: labels } }, systemId), 'volume');
  const wanted = new Set(labels.map(normalizeName));
  return candidates.filter(({ label }) => wanted.has(normalizeName(label)));
}

export const sameLabelWarning = (labels: string[], systemId: string): RichText =>
  richText`${systemId} already has a volume named ${joinAsShortList(labels, 'and')}. HID allows that, but commands will then need ids to tell them apart.`;
