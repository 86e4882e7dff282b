import { Unzip, UnzipInflate, zipSync } from 'fflate';
import { Refusal } from '../../text/refusal.ts';
import { MAX_UNPACKED_BYTES, tooManyUnpackedBytesRefusal } from '../limits.ts';

/** Deflate packs at most about 1,000 to 1, so a slice can pass the limit by no more than 1 MB. */
const SLICE_BYTES = 1024;
/** Pictures, charts, pivot tables, macros and the like are never inflated. */
const NEEDED = /^(_rels\/|xl\/((_rels|\w+sheets|theme|persons|richData)\/)?)[^/]*\.(xml|rels)$/i;
/** Built-in formats that are dates in Japanese, Chinese and Korean Excel. */
const EAST_ASIAN_DATE_FORMATS = [27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58];

/** The library makes a plain number of a date that is stored as ISO text. This index, which no style has, marks one. */
export const ISO_DATE_STYLE = -1;
const PHONETIC_GUIDE = /(<(?:\w+:)?rPh\b[^<>]*>\s*<[^<>]*>)[^<]*/g;

/** Respells what the library would silently misread: LibreOffice's hidden rows, phonetic guides, and two kinds of date. */
function respelled(part: Buffer): Buffer {
  let xml = part
    .toString('latin1')
    .replaceAll(' hidden="true"', ' hidden="1"')
    .replace(PHONETIC_GUIDE, '$1')
    .replace(
      /<(?:\w+:)?c\s(?=[^<>]*\bt=["']d["'])[^<>/]*/g,
      (tag) => `${tag.replace(/\ss=["']\d+["']/, '')} s="${ISO_DATE_STYLE}"`,
    );
  for (const id of EAST_ASIAN_DATE_FORMATS)
    if (!xml.includes(`numFmt numFmtId="${id}"`)) xml = xml.replaceAll(` numFmtId="${id}"`, ' numFmtId="14"');
  return Buffer.from(xml, 'latin1');
}

/**
 * The parts of a workbook that its cells need, uncompressed, so that the library has nothing left to inflate.
 * Bytes are counted as they inflate, whatever sizes the file declares.
 */
export function repackWorkbook(bytes: Buffer): Uint8Array {
  const parts: Record<string, Uint8Array> = {};
  let unpacked = 0;
  let unfinished = 0;
  let failure: Error | undefined;
  const archive = new Unzip((file) => {
    if (!NEEDED.test(file.name)) return;
    const chunks: Uint8Array[] = [];
    unfinished++;
    file.ondata = (error, chunk, final) => {
      unpacked += chunk?.length ?? 0;
      failure ??= error ?? (unpacked > MAX_UNPACKED_BYTES ? tooManyUnpackedBytesRefusal() : undefined);
      if (failure) return;
      chunks.push(chunk);
      if (!final) return;
      parts[file.name] = respelled(Buffer.concat(chunks));
      unfinished--;
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let from = 0; from < bytes.length && !failure; from += SLICE_BYTES)
    archive.push(bytes.subarray(from, from + SLICE_BYTES), from + SLICE_BYTES >= bytes.length);
  if (failure) throw failure;
  if (unfinished > 0) throw unreadableWorkbookRefusal();
  return zipSync(parts, { level: 0 });
}

export const unreadableWorkbookRefusal = (): Refusal =>
  new Refusal('It could not be read as an .xlsx workbook. Open it in Excel, and save it again as .xlsx or as CSV.');
