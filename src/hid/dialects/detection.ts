import { z } from 'zod';
import { securityApi } from '../api/security.ts';
import { serverApi } from '../api/servers.ts';
import { catchHidFailure } from '../errors.ts';
import type { HidRelease } from './dialect.ts';

/** Storage Advisor 2 is from 2016 and 3 from 2018. Ops Center Administrator starts at 10. */
const FIRST_CURRENT_VERSION = 3;

const describedToken = z.object({ token: z.object({}) });

/** The reply's form is not documented, so any text in it that holds a version number will do. */
function majorVersionIn(reply: unknown): number | undefined {
  const texts = reply instanceof Object ? Object.values(reply) : [reply];
  const [major] = texts.flatMap((text) => (typeof text === 'string' && /(\d+)\.\d/.exec(text)?.[1]) || []);
  return major === undefined ? undefined : Number(major);
}

/** Tells the releases apart by reads alone. It throws rather than guess when the server is merely failing. */
export async function detectRelease(get: (path: string) => Promise<unknown>): Promise<HidRelease> {
  const describesToken = describedToken.safeParse(await get(securityApi.account().path)).success;
  const version = await get('/v1/product-version').catch(catchHidFailure);
  const failure = version instanceof Error ? catchHidFailure(version) : undefined;

  if (describesToken) {
    if (failure && failure.kind !== 'refused') throw failure;
    // Most sites run a current release, so that is what an unreadable version is taken for.
    const major = failure ? undefined : majorVersionIn(version);
    return major !== undefined && major < FIRST_CURRENT_VERSION ? 'april-2016' : 'current';
  }
  if (!failure && majorVersionIn(version) !== undefined) return 'march-2016';
  if (failure?.kind === 'refused' && failure.status === 404) return '2015';

  // It is not known how HID answers a path that it lacks, but only HID has its servers here.
  const servers = await get(serverApi.list().path).catch(catchHidFailure);
  if (!(servers instanceof Error)) return '2015';
  const refusal = catchHidFailure(servers);
  if (refusal.kind === 'refused' && refusal.status === 404) return 'march-2016';
  throw refusal;
}
