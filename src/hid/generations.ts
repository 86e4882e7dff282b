import { z } from 'zod';
import { HidNeverSent } from './errors.ts';
import type { Call } from './transport.ts';

/** HID itself, or one of its successors: Storage Advisor and Ops Center Administrator. */
export type Generation = 'hid' | 'successor';

export const GENERATION_NAMES: Record<Generation, string> = {
  hid: 'Hitachi Infrastructure Director',
  successor: 'a later release (Storage Advisor or Ops Center Administrator), without the file and fabric commands',
};

/** A successor describes its token, where HID gives only the user's name. */
export const generationIn = (tokenReply: unknown): Generation =>
  z.object({ token: z.object({}) }).safeParse(tokenReply).success ? 'successor' : 'hid';

function notOffered(api: string): never {
  throw new HidNeverSent(
    `This server does not offer it: HID's successors have another ${api} API, which hidbot does not use.`,
    true,
  );
}

/** The calls that differ on a successor. Replies need no such table: the schemas read every release's. */
const ON_A_SUCCESSOR: [RegExp, (call: Call) => Call][] = [
  [/^\/v1\/compute\/0\//, (call) => ({ ...call, path: call.path.replace('/compute/0/', '/compute/') })],
  [
    /^\/v1\/volume-manager\/create-attach$/,
    (call) => ({ ...call, path: `${call.path}-protect`, body: { ...Object(call.body), skipProtection: true } }),
  ],
  [/^\/v1\/file\//, () => notOffered('file')],
  [/^\/v1\/san-management\//, () => notOffered('fabric')],
];

/** The call as this server wants it. The server is asked what it is only when that matters. */
export async function adapted(call: Call, generation: () => Promise<Generation>): Promise<Call> {
  const adapt = ON_A_SUCCESSOR.find(([pattern]) => pattern.test(call.path))?.[1];
  return adapt && (await generation()) === 'successor' ? adapt(call) : call;
}
