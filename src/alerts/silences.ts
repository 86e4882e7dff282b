import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import { soundRows } from '../store/readable-rows.ts';
import type { ReadOnlyDb, Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { type RichText, richText, timeInReadersZone } from '../text/rich-text.ts';
import { type Alert, alertIdentity, type Incident } from './alert.ts';
import { hasReturnedToStay } from './flapping.ts';

/** `scope` is a system's id or, for one alert, its identity: a silence outlasts an alert that flaps. */
export type Silence = Tables['silences'];

export const isSilenceOfSystem = ({ scope }: Silence): boolean => !scope.startsWith('[');

export function loadActiveSilences(db: ReadOnlyDb, now: number): Promise<Silence[]> {
  return db
    .selectFrom('silences')
    .selectAll()
    .where('until', '>', now)
    .orderBy('until', 'desc')
    .execute()
    .then(soundRows);
}

/** Gives a function that finds the longest of these silences that covers an alert. A storm has thousands of both. */
export function createSilenceLookup(silences: Silence[]): (alert: Alert) => Silence | undefined {
  const byScope = new Map(silences.map((silence) => [silence.scope, silence]));
  return (alert) => {
    const [own, ofSystem] = [byScope.get(alertIdentity(alert)), byScope.get(alert.systemId)];
    return own && own.until >= (ofSystem?.until ?? 0) ? own : ofSystem;
  };
}

export async function addSilence(tx: Tx, silence: Silence): Promise<void> {
  // A digest is silenced alert by alert, and can stand for thousands.
  await backgroundTimeSlicer.pauseIfDue();
  await tx
    .insertInto('silences')
    .values(silence)
    .onConflict((conflict) => conflict.column('scope').doUpdateSet(silence))
    .execute();
}

export async function removeSilence(tx: Tx, scope: string): Promise<void> {
  await tx.deleteFrom('silences').where('scope', '=', scope).execute();
}

/** A silence was for the trouble that its alert showed. Once that is over for good, it must not mute the next. */
export function isSilenceSpent(silence: Silence, latest: Map<string, Incident>, now: number): boolean {
  const incident = latest.get(silence.scope);
  return !isSilenceOfSystem(silence) && (!incident || hasReturnedToStay(incident, silence.until, now));
}

/** Gives the silences that are left, by their scopes. */
export async function removeSpentSilences(
  tx: Tx,
  latest: Map<string, Incident>,
  now: number,
): Promise<Map<string, Silence>> {
  const left = new Map<string, Silence>();
  for (const silence of await loadActiveSilences(tx, now)) {
    await backgroundTimeSlicer.pauseIfDue();
    if (isSilenceSpent(silence, latest, now)) await removeSilence(tx, silence.scope);
    else left.set(silence.scope, silence);
  }
  return left;
}

export const describeSilence = ({ set_by, until, reason }: Omit<Silence, 'scope' | 'title'>): RichText =>
  richText`by ${set_by} until ${timeInReadersZone(until)} (${reason})`;
