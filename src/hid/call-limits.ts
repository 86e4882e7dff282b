import pLimit, { type LimitFunction } from 'p-limit';
import { SECOND } from '../runtime/clock.ts';
import type { HttpCall } from './transport.ts';

export const DEFAULT_HID_CALL_LIMITS = { timeoutMs: 30 * SECOND, maxReplyBytes: 128 * 2 ** 20, concurrentCalls: 8 };

const ROLE_READS = /^\/v1\/security\/account-domains(\/[^/]+\/group-mappings)?(\?|$)/;
const ROLE_READS_AT_ONCE = 4;
const SERVER_VOLUME_READS = /\/servers\/(attached-volumes|[^/]+\/storage-systems\/)/;
const SERVER_VOLUME_READS_AT_ONCE = 16;
/** Each can take many seconds, and eight systems' lists would leave no connection for an alert or an approval. */
const WHOLE_VOLUME_LISTS = /^\/v1\/storage-systems\/[^/]+\/volumes$/;
const WHOLE_VOLUME_LISTS_AT_ONCE = 3;

type CallKind = 'reads' | 'writes' | 'roles' | 'serverVolumes' | 'volumeLists';

function kindOf({ method, path }: HttpCall): CallKind {
  if (method !== 'GET') return 'writes';
  if (ROLE_READS.test(path)) return 'roles';
  if (WHOLE_VOLUME_LISTS.test(path)) return 'volumeLists';
  return SERVER_VOLUME_READS.test(path) ? 'serverVolumes' : 'reads';
}

/** Runs `send` once a connection is free for that kind of call. */
export type CallLimiter = <T>(call: HttpCall, send: () => Promise<T>) => Promise<T>;

/** Each kind of call has its own connections, so that slow writes or long reads never keep a role from being checked. */
export function createCallLimiter(concurrentCalls: number): CallLimiter {
  const limits: Record<CallKind, LimitFunction> = {
    reads: pLimit(concurrentCalls),
    writes: pLimit(concurrentCalls),
    roles: pLimit(ROLE_READS_AT_ONCE),
    volumeLists: pLimit(WHOLE_VOLUME_LISTS_AT_ONCE),
    serverVolumes: pLimit(SERVER_VOLUME_READS_AT_ONCE),
  };
  return (call, send) => limits[kindOf(call)](send);
}
