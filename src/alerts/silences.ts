import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import { soundRows } from '../store/readable-rows.ts';
import type { ReadOnlyDb, Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { type Alert, alertIdentity } from './alert.ts';

/** `scope` is a system's id or, for one alert, its identity: a silence outlasts an alert that clears and comes back. */
export type Silence = Tables['silences'];

export function loadActiveSilences(db: ReadOnlyDb, now: number): Promise<Silence[]> {
  return db
    .selectFrom('silences')
    .selectAll()
    .where('until', '>', now)
    .orderBy('until', 'desc')
    .execute()
    .then(soundRows);
}

/** The longest of the silences that cover an alert. */
export function silenceCoveringAlert(alert: Alert, silences: Silence[]): Silence | undefined {
  const identity = alertIdentity(alert);
  return silences.find(({ scope }) => scope === identity || scope === alert.systemId);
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
