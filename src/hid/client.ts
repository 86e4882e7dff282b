import pLimit, { type LimitFunction } from 'p-limit';
import type { Logger } from 'pino';
import { type Clock, MINUTE, SECOND } from '../basics/clock.ts';
import type { Metrics } from '../basics/metrics.ts';
import { messageOf, Refusal } from '../basics/refusal.ts';
import { type Job, jobIn } from './api/jobs.ts';
import { securityApi } from './api/security.ts';
import { type Blank, blanksIn, filled, keptIn } from './blanks.ts';
import type { Read, RowSink, Write } from './endpoint.ts';
import { asFailure, type HidFailure, HidNeverSent, HidOutcomeUnknown } from './errors.ts';
import { adapted, type Generation, generationIn } from './generations.ts';
import { Redactor } from './redaction.ts';
import { contentOf } from './replies.ts';
import { RowSplitter } from './row-splitter.ts';
import { SecretFolder } from './secrets.ts';
import { type Account, Session } from './session.ts';
import { type Call, type Reply, Transport, type TransportSettings } from './transport.ts';

const LIMITS = { timeoutMs: 30 * SECOND, maxReplyBytes: 128 * 2 ** 20, concurrentCalls: 8 };
const ASK_GENERATION_EVERY = 10 * MINUTE;
const PAUSES_BETWEEN_READS = [200, 800];

export type HidSettings = Account &
  Omit<TransportSettings, keyof typeof LIMITS> &
  Partial<typeof LIMITS> & { secretsFolder?: string | undefined; timings?: Metrics['hidCalls'] };

/** What became of a write. It is returned, not thrown, so that the compiler makes a caller handle each kind. */
export type WriteResult = { kind: 'job'; job: Job } | { kind: 'done' } | HidFailure;

export class HidClient {
  readonly url: string;
  readonly username: string;
  readonly secrets: SecretFolder;
  readonly #redactor = new Redactor();
  readonly #jobsWithSecrets = new Set<string>();
  readonly #clock: Clock;
  readonly #log: Logger;
  readonly #timings: Metrics['hidCalls'] | undefined;
  readonly #transport: Transport;
  readonly #session: Session;
  readonly #limit: LimitFunction;
  #generation: { askedAt: number; answer: Promise<Generation> } | undefined;

  constructor(settings: HidSettings, clock: Clock, log: Logger) {
    const complete = { ...LIMITS, ...settings };
    this.url = settings.url;
    this.username = settings.username;
    this.secrets = new SecretFolder(settings.secretsFolder);
    this.#redactor.learn(settings.password);
    this.#clock = clock;
    this.#log = log;
    this.#timings = settings.timings;
    this.#transport = new Transport(complete);
    this.#session = new Session(this.#transport, settings, clock);
    this.#limit = pLimit(complete.concurrentCalls);
  }

  read<T>(read: Read<T>): Promise<T> {
    return read.run(async (path, sink) => this.#get((await this.#adapted({ method: 'GET', path })).path, sink));
  }

  /** Which kind of server this is, found with one read. It is asked again now and then, to notice an upgrade. */
  generation(): Promise<Generation> {
    if (this.#generation && this.#clock.now() - this.#generation.askedAt < ASK_GENERATION_EVERY)
      return this.#generation.answer;
    const answer = this.#get(securityApi.account().path).then(generationIn);
    this.#generation = { askedAt: this.#clock.now(), answer };
    answer.catch(() => {
      this.#generation = undefined;
    });
    return answer;
  }

  /** Whether HID's words about a write can be cleared of its secrets. Only the process that sent it knows them. */
  canRedact(write: Write, jobId = ''): boolean {
    return !holdsSecret(write) || this.#jobsWithSecrets.has(jobId);
  }

  /** Sends a write once. HID has no idempotency key, so nothing here or above may repeat it. */
  async write(write: Write, lastCheck?: () => Promise<void>): Promise<WriteResult> {
    try {
      const reply = await this.#send(await this.#readied(write), lastCheck);
      const job = jobIn(contentOf(reply, this.#redactor));
      if (job && holdsSecret(write)) this.#jobsWithSecrets.add(job.id);
      if (job) return { kind: 'job', job };
      return reply.status === 202 ? new HidOutcomeUnknown('HID accepted it, but named no job.') : { kind: 'done' };
    } catch (error) {
      return asFailure(error);
    }
  }

  async close(): Promise<void> {
    await this.#session.signOut();
    await this.#transport.close();
  }

  #adapted(call: Call): Promise<Call> {
    return adapted(call, () => this.generation());
  }

  /** The write with its blanks filled, as this server wants it. Whatever goes wrong here, it has not left. */
  async #readied(write: Write): Promise<Call> {
    try {
      return await this.#adapted({ ...write, body: await filled(write.body, (blank) => this.#fill(blank)) });
    } catch (error) {
      throw new HidNeverSent(error instanceof Refusal ? error.message : asFailure(error).message);
    }
  }

  async #fill(blank: Blank): Promise<unknown> {
    if (blank.$blank === 'now') return this.#clock.now();
    const value =
      blank.$blank === 'secret' ? await this.secrets.read(blank.name) : keptIn(await this.#get(blank.path), blank);
    this.#redactor.learn(value);
    return value;
  }

  async #get(path: string, sink?: RowSink): Promise<unknown> {
    const holds = path.startsWith('/v1/jobs') ? 'words' : 'data';
    for (let attempt = 0; ; attempt++) {
      try {
        sink?.begin();
        const splitter =
          sink &&
          new RowSplitter(sink.keys, (text) =>
            sink.take([contentOf({ status: 200, text }, this.#redactor, holds)].flat()),
          );
        const reply = await this.#send({ method: 'GET', path, splitter });
        const content = contentOf(reply, this.#redactor, holds);
        // Read as an empty list, a blank reply would clear every alert.
        if (content === undefined && reply.status !== 204) throw new HidOutcomeUnknown("HID's reply is empty.");
        return content;
      } catch (error) {
        const failure = asFailure(error);
        const passing = failure.kind === 'refused' ? failure.status === 429 : !failure.lasting;
        const pause = PAUSES_BETWEEN_READS[attempt];
        if (!passing || pause === undefined) throw failure;
        await this.#clock.sleep(pause);
      }
    }
  }

  #send(call: Call, lastCheck?: () => Promise<void>): Promise<Reply> {
    return this.#limit(async () => {
      const reply = await this.#sendSignedIn(call, lastCheck);
      // HID's meanings for 401 and 403 are unclear, so either may be an expired token. Neither has done any work.
      return turnedAway(reply) ? this.#sendSignedIn(call, lastCheck) : reply;
    });
  }

  async #sendSignedIn(call: Call, lastCheck?: () => Promise<void>): Promise<Reply> {
    const token = await this.#session.token();
    await lastCheck?.().catch((error: unknown) => {
      throw new HidNeverSent(`Not sent. ${messageOf(error)}`);
    });
    const ended = this.#timings?.startTimer({ method: call.method });
    const reply = await this.#transport.send(call, { 'x-auth-token': token }).catch((error: unknown) => {
      ended?.({ status: 'none' });
      throw error;
    });
    ended?.({ status: reply.status });
    this.#log.debug({ method: call.method, path: call.path, status: reply.status }, 'HID call');
    if (turnedAway(reply)) this.#session.discard(token);
    return reply;
  }
}

const turnedAway = (reply: Reply): boolean => reply.status === 401 || reply.status === 403;

const holdsSecret = ({ body }: Write): boolean => blanksIn(body).some((blank) => blank.$blank !== 'now');
