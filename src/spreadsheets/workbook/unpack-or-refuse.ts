import { Unzip, UnzipInflate } from 'fflate';
import { Refusal } from '../../text/refusal.ts';
import { MAX_UNPACKED_BYTES, tooManyUnpackedBytesRefusal } from '../limits.ts';

/** Deflate packs at most about 1,000 to 1, so a slice can pass the limit by no more than 1 MB. */
const SLICE_BYTES = 1024;
/** Pictures, macros and the like are never inflated. */
const NEEDED = /^xl\/(_rels\/|worksheets\/)?[^/]+\.(xml|rels)$/i;

export type WorkbookParts = Record<string, Uint8Array>;

/** The parts of a workbook that hold its cells. Bytes are counted as they inflate, whatever sizes the file declares. */
export function unpackWorkbook(bytes: Buffer): WorkbookParts {
  const parts: WorkbookParts = {};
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
      parts[file.name] = Buffer.concat(chunks);
      unfinished--;
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let from = 0; from < bytes.length && !failure; from += SLICE_BYTES)
    archive.push(bytes.subarray(from, from + SLICE_BYTES), from + SLICE_BYTES >= bytes.length);
  if (failure) throw failure;
  if (unfinished > 0 || !parts['xl/workbook.xml']) throw unreadableWorkbookRefusal();
  return parts;
}

export const unreadableWorkbookRefusal = (): Refusal =>
  new Refusal('It is damaged, or is not an .xlsx workbook. Save it as CSV or as .xlsx, and attach it again.');
