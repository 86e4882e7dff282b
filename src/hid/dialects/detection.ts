import { z } from 'zod';
import { type Clock, MINUTE } from '../../runtime/clock.ts';
import { securityApi } from '../api/security.ts';
import { serverApi } from '../api/servers.ts';
import { catchHidFailure } from '../errors.ts';
import type { HidRelease } from './dialect.ts';

const DETECT_AGAIN_AFTER = 10 * MINUTE;

type Get = (path: string) => Promise<unknown>;

interface ProductVersion {
  major: number;
  minor: number;
}

const describedToken = z.object({ token: z.object({}) });

/** The reply's form is not documented, so any text in it that holds a version number will do. */
function versionIn(reply: unknown): ProductVersion | undefined {
  const texts = reply instanceof Object ? Object.values(reply) : [reply];
  const found = texts.map((text) => typeof text === 'string' && /(\d+)\.(\d+)/.exec(text)).find(Boolean);
  return found ? { major: Number(found[1]), minor: Number(found[2]) } : undefined;
}

/** Storage Advisor ends at 3, and Ops Center Administrator starts at 10. */
function releaseOfVersion({ major, minor }: ProductVersion): HidRelease {
  if (major < 2 || (major === 2 && minor < 2)) return 'april-2016';
  if (major === 2) return '2.2';
  return major === 3 && minor === 0 ? '3.0' : 'current';
}

/** Tells the releases apart by reads alone. It throws rather than guess when the server is merely failing. */
async function detectRelease(get: Get): Promise<HidRelease> {
  const describesToken = describedToken.safeParse(await get(securityApi.account().path)).success;
  const version = await get('/v1/product-version').catch(catchHidFailure);
  const failure = version instanceof Error ? catchHidFailure(version) : undefined;

  if (describesToken) {
    if (failure && failure.kind !== 'refused') throw failure;
    // Most sites run a current release, so that is what an unreadable version is taken for.
    const known = failure ? undefined : versionIn(version);
    return known ? releaseOfVersion(known) : 'current';
  }
  if (!failure && versionIn(version)) return 'march-2016';
  if (failure?.kind === 'refused' && failure.status === 404) return '2015';

  // It is not known how HID answers a path that it lacks, but only HID has its servers here.
  const servers = await get(serverApi.list().path).catch(catchHidFailure);
  if (!(servers instanceof Error)) return '2015';
  const refusal = catchHidFailure(servers);
  if (refusal.kind === 'refused' && refusal.status === 404) return 'march-2016';
  throw refusal;
}

/** Keeps the server's release, and detects it again now and then to notice an upgrade. A fixed release is never detected. */
export class ReleaseDetector {
  readonly #get: Get;
  readonly #clock: Clock;
  readonly #fixed: HidRelease | undefined;
  #detection: { askedAt: number; answer: Promise<HidRelease> } | undefined;
  #detected: HidRelease | undefined;

  constructor(get: Get, clock: Clock, fixed: HidRelease | undefined) {
    this.#get = get;
    this.#clock = clock;
    this.#fixed = fixed;
  }

  get lastKnown(): HidRelease | undefined {
    return this.#fixed ?? this.#detected;
  }

  async current(): Promise<HidRelease> {
    if (this.#fixed) return this.#fixed;
    const now = this.#clock.monotonic();
    if (!this.#detection || now - this.#detection.askedAt >= DETECT_AGAIN_AFTER)
      this.#detection = { askedAt: now, answer: detectRelease(this.#get) };
    try {
      this.#detected = await this.#detection.answer;
      return this.#detected;
    } catch (error) {
      this.#detection = undefined;
      throw error;
    }
  }
}
