import type { Logger } from 'pino';
import { type Clock, SECOND } from '../runtime/clock.ts';
import { errorMessage } from '../runtime/error-message.ts';
import type { Metrics } from '../runtime/metrics.ts';
import { Refusal } from '../text/refusal.ts';
import { type Job, parseJobInReply } from './api/jobs.ts';
import { type CallLimiter, createCallLimiter, DEFAULT_HID_CALL_LIMITS } from './call-limits.ts';
import type { ServerCapabilities } from './capabilities.ts';
import { ReleaseDetector } from './dialects/detection.ts';
import { type Dialect, type HidRelease, translateCall } from './dialects/dialect.ts';
import { callDiffersByRelease, DIALECT_OF_RELEASE } from './dialects/releases.ts';
import type { HidRead, HidWrite, ReadProgress, StreamedRowReceiver } from './endpoint.ts';
import { catchHidFailure, type HidFailure, HidNeverSent, HidOutcomeUnknown } from './errors.ts';
import { hasWriteTakenEffect, replyConfirmsWrite } from './jobless-replies.ts';
import { JsonRowSplitter } from './json-row-splitter.ts';
import { SecretRedactor } from './redaction.ts';
import { parseReply } from './replies.ts';
import { SecretFolder } from './secrets.ts';
import {
  fillPlaceholders,
  placeholdersIn,
  requireSecretHeldByHid,
  type SendTimePlaceholder,
} from './send-time-placeholders.ts';
import { type HidCredentials, HidSession } from './session.ts';
import { HidTransport, type HttpCall, type HttpReply, type TransportSettings } from './transport.ts';

const PAUSES_BETWEEN_READS = [200, 800];

export type HidSettings = HidCredentials &
  Omit<TransportSettings, keyof typeof DEFAULT_HID_CALL_LIMITS> &
  Partial<typeof DEFAULT_HID_CALL_LIMITS> & {
    secretsFolder?: string | undefined;
    timings?: Metrics['hidCalls'];
    /** Skips the detection. */
    release?: HidRelease | undefined;
  };

/** What became of a write. It is returned, not thrown, so that the compiler makes a caller handle each kind. */
export type WriteResult = { kind: 'job'; job: Job } | { kind: 'done' } | HidFailure;

export class HidClient {
  readonly url: string;
  readonly username: string;
  readonly secrets: SecretFolder;
  readonly #redactor = new SecretRedactor();
  readonly #jobsWithSecrets = new Set<string>();
  readonly #clock: Clock;
  readonly #log: Logger;
  readonly #timings: Metrics['hidCalls'] | undefined;
  readonly #transport: HidTransport;
  readonly #session: HidSession;
  readonly #whenFree: CallLimiter;
  readonly #release: ReleaseDetector;

  constructor(settings: HidSettings, clock: Clock, log: Logger) {
    const complete = { ...DEFAULT_HID_CALL_LIMITS, ...settings };
    this.url = settings.url;
    this.username = settings.username;
    this.secrets = new SecretFolder(settings.secretsFolder);
    this.#redactor.learn(settings.password);
    this.#clock = clock;
    this.#log = log;
    this.#timings = settings.timings;
    this.#release = new ReleaseDetector((path) => this.#get(path), clock, settings.release);
    this.#transport = new HidTransport(complete);
    this.#session = new HidSession(this.#transport, settings, clock);
    this.#whenFree = createCallLimiter(complete.concurrentCalls);
  }

  read<T>(read: HidRead<T>, onPage?: (count: ReadProgress) => void): Promise<T> {
    return read.run(
      async (path, sink) => this.#get((await this.#translated({ method: 'GET', path })).path, sink),
      onPage,
    );
  }

  /** What the server is called, for people. */
  async productName(): Promise<string> {
    return (await this.#dialect()).title;
  }

  async capabilities(): Promise<ServerCapabilities> {
    return (await this.#dialect()).capabilities;
  }

  /** For what must not wait for HID, such as help. Undefined until HID has answered once. */
  get lastKnownCapabilities(): ServerCapabilities | undefined {
    return this.#release.lastKnown && DIALECT_OF_RELEASE[this.#release.lastKnown].capabilities;
  }

  /** Whether HID's words about a write can be cleared of its secrets. Only the process that sent it knows them. */
  canRedact(write: HidWrite, jobId = ''): boolean {
    return !holdsSecret(write) || this.#jobsWithSecrets.has(jobId);
  }

  /** Sends a write once. HID has no idempotency key, so nothing here or above may repeat it. */
  async write(write: HidWrite, lastCheck?: () => Promise<void>): Promise<WriteResult> {
    try {
      const reply = await this.#send(await this.#readied(write), lastCheck);
      const content = parseReply(reply, this.#redactor);
      const job = parseJobInReply(content);
      if (job && holdsSecret(write)) this.#jobsWithSecrets.add(job.id);
      if (job) return { kind: 'job', job };
      const accepted = reply.status === 202;
      if (
        (!accepted && replyConfirmsWrite(write, content)) ||
        (await hasWriteTakenEffect(write, (read) => this.read(read)))
      )
        return { kind: 'done' };
      if (accepted) return new HidOutcomeUnknown('HID accepted it, but named no job.');
      return new HidOutcomeUnknown(`HID answered (HTTP ${reply.status}), but with neither a job nor a result.`);
    } catch (error) {
      return catchHidFailure(error);
    }
  }

  async close(): Promise<void> {
    await this.#session.signOut();
    await this.#transport.close();
  }

  async #dialect(): Promise<Dialect> {
    return DIALECT_OF_RELEASE[await this.#release.current()];
  }

  async #translated(call: HttpCall): Promise<HttpCall> {
    return callDiffersByRelease(call) ? translateCall(await this.#dialect(), call, (read) => this.read(read)) : call;
  }

  /** The write with its placeholders filled, as this server wants it. Whatever goes wrong here, it has not left. */
  async #readied(write: HidWrite): Promise<HttpCall> {
    try {
      return await this.#translated({
        ...write,
        body: await fillPlaceholders(write.body, (blank) => this.#fill(blank)),
      });
    } catch (error) {
      throw new HidNeverSent(error instanceof Refusal ? error.message : catchHidFailure(error).message);
    }
  }

  async #fill(blank: SendTimePlaceholder): Promise<unknown> {
    if (blank.$blank === 'now') return Math.round(this.#clock.now() / SECOND);
    const value =
      blank.$blank === 'secret'
        ? await this.secrets.read(blank.name)
        : requireSecretHeldByHid(await this.#get(blank.path), blank);
    this.#redactor.learn(value);
    return value;
  }

  async #get(path: string, sink?: StreamedRowReceiver): Promise<unknown> {
    const holds = path.startsWith('/v1/jobs') ? 'words' : 'data';
    for (let attempt = 0; ; attempt++) {
      try {
        sink?.begin();
        const splitter =
          sink &&
          new JsonRowSplitter(sink.keys, (text) =>
            sink.take([parseReply({ status: 200, text }, this.#redactor, holds)].flat()),
          );
        const reply = await this.#send({ method: 'GET', path, splitter });
        const content = parseReply(reply, this.#redactor, holds);
        // Read as an empty list, a blank reply would clear every alert.
        if (content === undefined && reply.status !== 204) throw new HidOutcomeUnknown("HID's reply is empty.");
        return content;
      } catch (error) {
        const failure = catchHidFailure(error);
        const passing = failure.kind === 'refused' ? failure.status === 429 : !failure.lasting;
        const pause = PAUSES_BETWEEN_READS[attempt];
        if (!passing || pause === undefined) throw failure;
        await this.#clock.sleep(pause);
      }
    }
  }

  #send(call: HttpCall, lastCheck?: () => Promise<void>): Promise<HttpReply> {
    return this.#whenFree(call, async () => {
      const reply = await this.#sendSignedIn(call, lastCheck);
      // HID's meanings for 401 and 403 are unclear, so either may be an expired token. Neither has done any work.
      return turnedAway(reply) ? this.#sendSignedIn(call, lastCheck) : reply;
    });
  }

  async #sendSignedIn(call: HttpCall, lastCheck?: () => Promise<void>): Promise<HttpReply> {
    const token = await this.#session.token();
    await lastCheck?.().catch((error: unknown) => {
      throw new HidNeverSent(`Not sent. ${errorMessage(error)}`);
    });
    const ended = this.#timings?.startTimer({ method: call.method });
    const reply = await this.#transport.send(call, { 'x-auth-token': token }).catch((error: unknown) => {
      ended?.({ status: 'none' });
      throw error;
    });
    ended?.({ status: reply.status });
    // A query holds what someone typed.
    this.#log.debug(
      { method: call.method, path: call.path.replace(/([?&]q=)[^&]*/, '$1…'), status: reply.status },
      'HID call',
    );
    if (turnedAway(reply)) this.#session.discard(token);
    return reply;
  }
}

const turnedAway = (reply: HttpReply): boolean => reply.status === 401 || reply.status === 403;

const holdsSecret = ({ body }: HidWrite): boolean => placeholdersIn(body).some((blank) => blank.$blank !== 'now');
