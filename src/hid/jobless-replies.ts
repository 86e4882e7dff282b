import { z } from 'zod';
import { volumeApi } from './api/volumes.ts';
import type { ReadFromServer } from './dialects/dialect.ts';
import { defineRecordRead, type HidWrite } from './endpoint.ts';
import { catchHidFailure, undefinedIfNotFound } from './errors.ts';
import { hidIdSchema } from './reply-values.ts';

// A write's reply can say 200 and hold no job. A proxy, or a service that is starting, answers so without doing anything.

const DONE_AT_ONCE = /^\/v1\/(file|san-management|security)\/|\/storage-ports\//;
const READABLE_BY_PATH =
  /^\/v1\/(storage-systems\/[^/]+(\/(volumes|storage-pools|parity-groups)\/[^/]+)?|compute\/0\/servers\/[^/]+)$/;
const VOLUME = /^\/v1\/storage-systems\/([^/]+)\/volumes\/([^/]+)$/;

function looksLikeAnError(content: unknown): boolean {
  const fields = z.record(z.string(), z.unknown()).safeParse(content).data ?? {};
  const onlyAMessage =
    'message' in fields && Object.keys(fields).every((key) => /^(message|status|code|timestamp|path)$/.test(key));
  return onlyAMessage || ['error', 'exception', 'messageCode'].some((key) => Boolean(fields[key]));
}

/** Whether a reply without a job is itself HID's word that the write is done. */
export const replyConfirmsWrite = ({ path }: HidWrite, content: unknown): boolean =>
  DONE_AT_ONCE.test(path) && !looksLikeAnError(content);

const volumeUpdate = z.object({ label: z.string().optional(), capacityInBytes: hidIdSchema.optional() });

/** Whether the target now shows what the write asked for. False also when there is no way to tell. */
export async function hasWriteTakenEffect({ method, path, body }: HidWrite, read: ReadFromServer): Promise<boolean> {
  if (method === 'DELETE') {
    if (!READABLE_BY_PATH.test(path)) return false;
    return (
      (await read(defineRecordRead(path, [], z.object({})))
        .catch(undefinedIfNotFound)
        .catch(catchHidFailure)) === undefined
    );
  }
  const [, systemId, volumeId] = VOLUME.exec(path)?.map(decodeURIComponent) ?? [];
  if (systemId === undefined || volumeId === undefined) return false;
  const volume = await read(volumeApi.get(systemId, volumeId)).catch(catchHidFailure);
  const { label, capacityInBytes } = volumeUpdate.parse(body);
  if (volume instanceof Error) return false;
  return label === undefined ? String(volume.size) === capacityInBytes : volume.label === label;
}
