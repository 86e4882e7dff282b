import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Workbook } from '@borgar/xlsx-convert';
import pLimit from 'p-limit';
import { Refusal } from '../../text/refusal.ts';
import { MAX_WORKBOOK_CHARACTERS, MAX_WORKBOOK_HEAP_MB, MAX_WORKBOOK_READING_MS } from '../limits.ts';

/**
 * The library needs some fifty times a sheet's size in memory, and does not pause or limit itself: one array formula
 * can keep it busy for hours. So it runs in a thread that can be stopped, which gives back nothing if it would be too much.
 */
const THREAD = `
  const { parentPort, workerData: { library, archive, mostCharacters } } = require('node:worker_threads');
  import(library).then(async ({ convertBinary }) => {
    const workbook = await convertBinary(Buffer.from(archive), 'import.xlsx', { skipMerged: false });
    const cells = workbook.sheets.flatMap((sheet) => Object.entries(sheet.cells));
    const characters = cells.reduce((sum, [address, { v }]) => sum + address.length + String(v).length, 0);
    parentPort.postMessage(characters > mostCharacters ? undefined : workbook);
  });`;

const oneAtATime = pLimit(1);

const tooCostlyRefusal = (): Refusal =>
  new Refusal('It takes too much time or memory to read. Copy the rows to a new workbook, or save their sheet as CSV.');

export const convertWorkbook = (archive: Uint8Array): Promise<Workbook> =>
  oneAtATime(async () => {
    const library = import.meta.resolve('@borgar/xlsx-convert');
    const thread = new Worker(THREAD, {
      eval: true,
      execArgv: [],
      workerData: { library, archive, mostCharacters: MAX_WORKBOOK_CHARACTERS },
      resourceLimits: { maxOldGenerationSizeMb: MAX_WORKBOOK_HEAP_MB },
    });
    const [workbook] = await once(thread, 'message', { signal: AbortSignal.timeout(MAX_WORKBOOK_READING_MS) })
      .catch((error: NodeJS.ErrnoException) => {
        throw ['ABORT_ERR', 'ERR_WORKER_OUT_OF_MEMORY'].includes(error.code ?? '') ? tooCostlyRefusal() : error;
      })
      .finally(() => thread.on('error', () => {}).terminate());
    if (!workbook) throw tooCostlyRefusal();
    return workbook;
  });
