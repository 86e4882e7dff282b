import type { Change } from '../changes/change.ts';
import { dependenciesOfCalls, type Plan } from '../changes/plan.ts';
import { loadVolumeIdentityTest } from '../changes/records/volume-identity.ts';
import { differencesFromCreatedVolumes, volumesRememberedIn } from '../changes/records/volumes-in-plans.ts';
import { uniqueKeyOfVolume, volumeDisplayName } from '../features/block/volumes/volume-facts.ts';
import { volumeResourceId } from '../inventory/volume-ids.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import { Refusal } from '../text/refusal.ts';
import { commandToType, joinRichText, type RichText, richText } from '../text/rich-text.ts';

// A button on an old change plans from the ids that the change stored, and HID may since have given them to other things.

/** The facts in which a plan keeps the name of something other than a volume. A server's has more after its name. */
const NAME_FACT = /^The name of (?!volume )|^Server \d+$/;
const nameIn = (fact: string, value: string): string =>
  fact.startsWith('Server ') ? value.replace(/ \(.*/, '') : value;

function otherThingsThatDiffer({ request: { plan, boundArgs } }: Change, current: Plan): string[] {
  const facts = { ...dependenciesOfCalls(plan.calls).basis, ...plan.basis };
  const givenNames = [boundArgs.name, boundArgs.label].flat();
  return Object.entries(current.basis).flatMap(([fact, value]) => {
    const agreed = facts[fact];
    if (agreed === undefined || !NAME_FACT.test(fact)) return [];
    const [was, now] = [nameIn(fact, agreed), nameIn(fact, value)];
    return was === now || givenNames.includes(now) ? [] : `${now} has the id that ${was} had, and may not be the same.`;
  });
}

async function volumesThatDiffer(db: ReadOnlyDb, earlier: Change, current: Plan): Promise<RichText[]> {
  const remembered = volumesRememberedIn(earlier.request.plan);
  const identityOf = await loadVolumeIdentityTest(db, earlier, remembered);
  const byId = new Map(remembered.map((volume) => [volumeResourceId(volume), volume]));
  return volumesRememberedIn(current).flatMap((now) => {
    const was = byId.get(volumeResourceId(now));
    const identity = was ? identityOf(was, now) : 'same';
    if (!was || identity === 'same') return [];
    const which = was.label === now.label ? `The ${volumeDisplayName(now)} of today` : volumeDisplayName(now);
    const verdict = identity === 'another' ? 'is another volume' : 'may be another volume';
    const show = commandToType(`volume show ${uniqueKeyOfVolume(now)}`);
    return [richText`${which} has the id that ${volumeDisplayName(was)} had, and ${verdict}. See ${show}.`];
  });
}

const MOST_NAMED = 5;

/** Refuses a plan that was made from an earlier change, unless it acts on the very things that the change did. */
export async function requireSameTargets(db: ReadOnlyDb, now: number, earlier: Change, current: Plan): Promise<void> {
  const reasons = [
    ...differencesFromCreatedVolumes(earlier, current, now),
    ...(await volumesThatDiffer(db, earlier, current)),
    ...otherThingsThatDiffer(earlier, current),
  ];
  if (reasons.length > 0)
    throw new Refusal(
      richText`Nothing was planned. ${joinRichText(reasons.slice(0, MOST_NAMED), '\n')}\nIf that is what you mean, ask for it by name.`,
    );
}
