import { isLinked } from '../access/permissions.ts';
import { AccessDenied } from '../access/refusals.ts';
import type { LookupFreshness } from '../access/workspace.ts';
import type { CommandCaller } from '../command-kit/context.ts';
import { type Command, roleFreshnessOf } from '../command-kit/declaration.ts';
import type { BotServices } from '../command-kit/services.ts';
import { isHidFailure } from '../hid/errors.ts';
import { MINUTE } from '../runtime/clock.ts';
import { randomId } from '../runtime/ids.ts';
import { Refusal } from '../text/refusal.ts';
import { commandToType, type RichText, richText } from '../text/rich-text.ts';
import { countWithNoun } from '../text/words.ts';
import { auditRefusal, isAuditedRefusal } from './audit-refusals.ts';
import { readCapabilitiesHidLacks } from './availability.ts';
import type { IncomingRequest } from './incoming-request.ts';
import type { CommandInvocation } from './invocation.ts';
import type { KnownSecrets } from './known-secrets.ts';
import { type CommandResult, requireMayRun, runCommand } from './run-command.ts';
import { SerialToNameRewriter } from './system-names-for-serials.ts';
import { refusalOfKnownSecret, refusalOfSecretPattern } from './typed-secrets.ts';

/** What every front end passes: who is asking, how often, whether they may, and what to tell them when it goes wrong. */
export class Gate {
  readonly services: BotServices;
  readonly #rateLimit: number;
  readonly #secrets: KnownSecrets;
  readonly #recentCommands = new Map<string, number[]>();
  readonly #counted = new WeakSet<IncomingRequest>();

  constructor(services: BotServices, rateLimit: number, secrets: KnownSecrets) {
    this.services = services;
    this.#rateLimit = rateLimit;
    this.#secrets = secrets;
  }

  /** Counts a request towards its person's limit, once. `run` does so too, but work that comes before it may be costly. */
  countCommand(request: IncomingRequest): void {
    if (this.#counted.has(request)) return;
    const now = this.services.clock.monotonic();
    const recent = (this.#recentCommands.get(request.personId) ?? []).filter((at) => at > now - MINUTE);
    this.#recentCommands.set(request.personId, recent);
    if (recent.length >= this.#rateLimit) {
      throw new Refusal(
        `You have reached the limit of ${countWithNoun(this.#rateLimit, 'command')} a minute. Try again shortly.`,
      );
    }
    recent.push(now);
    this.#counted.add(request);
  }

  /**
   * The person's roles, looked up anew for each request. Nothing runs without a caller, so this is also where whatever
   * they typed is checked for secrets.
   */
  async callerOf(request: IncomingRequest, freshness: LookupFreshness = 'recent'): Promise<CommandCaller> {
    const { inventory, access, workspace } = this.services;
    const ofPattern = refusalOfSecretPattern(request.typed);
    if (ofPattern) throw ofPattern;
    if (request.isFromOutside)
      throw new AccessDenied('You cannot use hidbot: your account belongs to another organisation.');

    await inventory.catchUp();
    const permissions = await access.permissionsOf(request.personId, freshness);
    await access.require(permissions, { roles: 'anyone' }, 'use hidbot');
    const linked = isLinked(permissions);
    const ofKnown = linked && (await refusalOfKnownSecret(this.#secrets, request.typed));
    if (ofKnown) throw ofKnown;
    return {
      permissions,
      channel: request.channel ?? (await workspace.dmWith(request.personId)),
      lacking: linked ? await readCapabilitiesHidLacks(this.services) : [],
    };
  }

  /** The caller, if they may run the command. It is for what leads up to a command, such as its form. */
  async admit(request: IncomingRequest, command: Command): Promise<CommandCaller> {
    const caller = await this.callerOf(request, roleFreshnessOf(command));
    await requireMayRun(this.services, command, caller);
    return caller;
  }

  async run(
    request: IncomingRequest,
    invocation: CommandInvocation,
    origin = request.origin,
  ): Promise<{ caller: CommandCaller; result: CommandResult }> {
    request.attempted ??= invocation;
    this.countCommand(request);
    const caller = await this.callerOf(request, roleFreshnessOf(invocation.command));
    return { caller, result: await runCommand(this.servicesFor(request), invocation, caller, origin) };
  }

  /** The services, with their reads of HID counted towards this request's progress. */
  servicesFor({ progress }: IncomingRequest): BotServices {
    return { ...this.services, progress };
  }

  /** What to tell the person about an error. A refusal for who they are, or by a guard rail, also goes into the audit log. */
  async explain(request: IncomingRequest, error: unknown, changeId?: string): Promise<RichText> {
    if (isAuditedRefusal(error)) await auditRefusal(this.services, this.#secrets, request, error, changeId);
    if (error instanceof Refusal) {
      const advice = error.exposesSecret && request.adviceOnExposedSecret;
      return advice ? richText`${error.text} ${advice}` : this.#withSystemNames(error);
    }
    if (isHidFailure(error)) return error.message;

    const reference = randomId(6);
    this.services.log.error({ err: error, reference, change: changeId }, 'A request failed');
    if (await this.services.store.explains(error))
      return richText`hidbot's database is unavailable or full, and it does nothing that it cannot record. Once whoever runs it has mended that, check ${commandToType('change list')} and try again.`;
    return `hidbot ran into a fault of its own. Whoever runs it can find the cause in its log, under ${reference}.`;
  }

  /** HID is asked nothing on behalf of someone who has been denied. */
  async #withSystemNames(refusal: Refusal): Promise<RichText> {
    if (refusal instanceof AccessDenied) return refusal.text;
    return (await SerialToNameRewriter.for(this.services, refusal.text)).text(refusal.text);
  }
}
