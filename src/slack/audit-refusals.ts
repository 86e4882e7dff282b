import { AccessDenied } from '../access/refusals.ts';
import { type AuditEvent, recordAuditEvent } from '../audit/record.ts';
import { type AttemptedChange, BlockedByLockOrFreeze } from '../changes/guards/blocked-by-lock-or-freeze.ts';
import { loadChanges } from '../changes/records/load.ts';
import type { BotServices } from '../command-kit/services.ts';
import type { KnownSecrets } from '../dispatch/known-secrets.ts';
import { typedTargetsOf } from '../dispatch/typed-targets.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import type { Refusal } from '../text/refusal.ts';
import { joinAsShortList } from '../text/words.ts';
import type { SlackInteraction } from './interaction.ts';
import { refusalOfKnownSecret, TypedSecretRefusal } from './typed-secrets.ts';

export const isAuditedRefusal = (error: unknown): error is Refusal =>
  error instanceof AccessDenied ||
  error instanceof BlockedByLockOrFreeze ||
  (error instanceof TypedSecretRefusal && error.secretName !== undefined);

/** Someone who is not linked is never told that their words hold a secret, so those can get this far. */
async function describeAttemptedCommand(
  secrets: KnownSecrets,
  { attempted, typed }: SlackInteraction,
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
  interaction: SlackInteraction,
  refusal: Refusal,
  clickedChangeId: string | undefined,
): Promise<Pick<AuditEvent, 'summary' | 'resources' | 'changeId'>> {
  if (refusal instanceof TypedSecretRefusal)
    return { summary: `Typed the value of ${refusal.secretName}, which should be changed`, changeId: clickedChangeId };

  const id = clickedChangeId ?? interaction.attempted?.args.change?.[0]?.toLowerCase();
  const [change] = await loadChanges(db, id ? [id] : []);
  const attempt =
    refusal instanceof BlockedByLockOrFreeze
      ? refusal.attempt
      : (change?.request.plan ?? (await describeAttemptedCommand(secrets, interaction)));
  return {
    summary: attempt ? `${attempt.title}: ${refusal.message}` : refusal.message,
    resources: attempt && [...attempt.resources, ...attempt.names],
    changeId: clickedChangeId ?? change?.id,
  };
}

/** A failure to write the entry is only logged, so that the person still hears why they were refused. */
export async function auditRefusal(
  { store, clock, workspace, log }: BotServices,
  secrets: KnownSecrets,
  interaction: SlackInteraction,
  refusal: Refusal,
  changeId: string | undefined,
): Promise<void> {
  const { personId, channel } = interaction;
  try {
    const actor = await workspace.profile(personId, 'recent').catch(() => ({ id: personId, name: personId }));
    const described = await describeRefusal(store.db, secrets, interaction, refusal, changeId);
    await store.transact((tx) => recordAuditEvent(tx, clock.now(), { event: 'refused', actor, channel, ...described }));
  } catch (error) {
    log.error({ err: error }, 'A refusal could not be recorded');
  }
}
