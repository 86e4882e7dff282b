import { z } from 'zod';
import type { HidWrite } from '../endpoint.ts';

// What a stored call on volumes will do, read back from its body.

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

const poolId = z.coerce.string();
const bytes = z.coerce.number();
const createBody = z.union([
  z.object({ volumes: z.array(z.object({ poolId, capacity: bytes })) }).transform(({ volumes }) => volumes),
  z
    .object({ poolId, capacityInBytes: bytes })
    .transform((one) => [{ poolId: one.poolId, capacity: one.capacityInBytes }]),
]);

/** For a call that creates volumes: each size and pool that it asks for. */
export const volumesOrderedBy = ({ body }: HidWrite): { poolId: string; capacity: number }[] =>
  createBody.safeParse(body).data ?? [];
