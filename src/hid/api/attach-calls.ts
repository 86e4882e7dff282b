import { z } from 'zod';
import type { HidWrite } from '../endpoint.ts';

const attachBody = z.object({
  storageSystemId: z.coerce.string(),
  ports: z.array(z.object({ serverId: z.unknown() })),
  volumes: z.array(z.object({ lun: z.number().optional() })),
});

/** For a call that attaches volumes, new or not: to whom, and at which LUNs. One that HID is to pick is undefined. */
export function lunsGivenBy({
  body,
}: HidWrite): { systemId: string; serverIds: string[]; luns: (number | undefined)[] } | undefined {
  const attach = attachBody.safeParse(body).data;
  return (
    attach && {
      systemId: attach.storageSystemId,
      serverIds: attach.ports.map(({ serverId }) => String(serverId)),
      luns: attach.volumes.map(({ lun }) => lun),
    }
  );
}
