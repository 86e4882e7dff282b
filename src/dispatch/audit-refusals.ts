import { AccessDenied } from '../access/refusals.ts';
import { type AuditEvent, recordAuditEvent } from '../audit/record.ts';
import { type AttemptedChange, BlockedByLockOrFreeze } from '../changes/guards/blocked-by-lock-or-freeze.ts';
import { loadChanges } from '../changes/records/load.ts';
import type { BotServices } from '../command-kit/services.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import type { Refusal } from '../text/refusal.ts';
import { toPlainText } from '../text/rich-text.ts';
import { joinAsShortList } from '../text/words.ts';
import type { IncomingRequest } from './incoming-request.ts';
import type { KnownSecrets } from './known-secrets.ts';
import { refusalOfKnownSecret, TypedSecretRefusal } from './typed-secrets.ts';
import { typedTargetsOf } from './typed-targets.ts';

export const isAuditedRefusal = (error: unknown): error is Refusal =>
  error instanceof AccessDenied ||
  error instanceof BlockedByLockOrFreeze ||
  (error instanceof TypedSecretRefusal && error.secretName !== undefined);

/** Someone who is not linked is never told that their words hold a secret, so those can get this far. */
async function describeAttemptedCommand(
  secrets: KnownSecrets,
  { attempted, typed }: IncomingRequest,
): Promise<AttemptedChange | undefined> {
  const targets = attempted ? typedTargetsOf(attempted) : [];
  const names = targets.map(({ name }) => name);
  if (!attempted || names.length === 0) return undefined;
  if (await refusalOfKnownSecret(secrets, [...typed, ...names.map((text) => ({ text }))])) return undefined;
  const title = `${attempted.command.name} ${joinAsShortList(names)}`;
  return { title, names, resources: targets.flatMap(({ key }) => key ?? []) };
}

async function describeRefusal(
  db: ReadOnlyDb,
  secrets: KnownSecrets,
  request: IncomingRequest,
  refusal: Refusal,
  askedChangeId: string | undefined,
): Promise<Pick<AuditEvent, 'summary' | 'resources' | 'changeId'>> {
  if (refusal instanceof TypedSecretRefusal)
    return { summary: `Typed the value of ${refusal.secretName}, which should be changed`, changeId: askedChangeId };

  const id = askedChangeId ?? request.attempted?.args.change?.[0]?.toLowerCase();
  const [change] = await loadChanges(db, id ? [id] : []);
  const attempt =
    refusal instanceof BlockedByLockOrFreeze
      ? refusal.attempt
      : (change?.request.plan ?? (await describeAttemptedCommand(secrets, request)));
  const reason = toPlainText(refusal.text, request.slashCommand);
  return {
    summary: attempt ? `${attempt.title}: ${reason}` : reason,
    resources: attempt && [...attempt.resources, ...attempt.names],
    changeId: askedChangeId ?? change?.id,
  };
}

/** A failure to write the entry is only logged, so that the person still hears why they were refused. */
export async function auditRefusal(
  { store, clock, workspace, log }: BotServices,
  secrets: KnownSecrets,
  request: IncomingRequest,
  refusal: Refusal,
  changeId: string | undefined,
): Promise<void> {
  const { personId, channel } = request;
  try {
    const actor = await workspace.profile(personId, 'recent').catch(() => ({ id: personId, name: personId }));
    const described = await describeRefusal(store.db, secrets, request, refusal, changeId);
    await store.transact((tx) => recordAuditEvent(tx, clock.now(), { event: 'refused', actor, channel, ...described }));
  } catch (error) {
    log.error({ err: error }, 'A refusal could not be recorded');
  }
}
