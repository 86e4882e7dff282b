import type { PlanDependencies } from '../../../changes/plan.ts';
import {
  volumeDataFact,
  volumeNameFact,
  volumePoolFact,
  volumeSizeFact,
} from '../../../changes/records/volumes-in-plans.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import { attachedServerNames } from '../../../inventory/attachments.ts';
import { resourceId, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import { describeUsesBesidesAttachment } from '../../../inventory/volume-use.ts';
import { formatSize } from '../../../text/sizes.ts';
import { countWithNoun } from '../../../text/words.ts';
import type { CheckedVolumeUses } from './use-rules.ts';
import { systemIdOfVolumes, volumeDisplayName } from './volume-facts.ts';

/** What tells a volume from a later one with its id. HID reuses ids, so an id alone proves nothing. */
export const volumeIdentityDependencies = (volume: Volume): PlanDependencies => ({
  resources: [resourceId(VOLUME_KIND, volume)],
  basis: {
    [volumeNameFact(volume)]: volume.label,
    [volumeSizeFact(volume.id)]: `${formatSize(volume.size)} (${volume.size} bytes)`,
    [volumePoolFact(volume.id)]: volume.poolId ?? '',
  },
  holdingData: volume.used ? [volumeDataFact(volume.id)] : [],
});

/** Binds a plan to its volumes, all on one system, as they are now. */
export function planDependenciesOnVolumes(volumes: Volume[], uses?: CheckedVolumeUses) {
  const factsOf = (volume: Volume): [string, string][] => {
    const subject = `volume ${volume.id}`;
    const servers = uses?.dependsOnOtherServers ? attachedServerNames(uses.attachments.of(volume.id)) : [];
    return [
      ...Object.entries(volumeIdentityDependencies(volume).basis),
      [`The set of servers on ${subject}`, servers.join(', ')],
      [`The use of ${subject}`, uses ? describeUsesBesidesAttachment(volume, uses) : ''],
    ];
  };
  const [only, another] = volumes;
  return {
    target: only && !another ? volumeDisplayName(only) : countWithNoun(volumes.length, 'volume'),
    resources: volumes.map((volume) => resourceId(VOLUME_KIND, volume)),
    basis: Object.fromEntries(volumes.flatMap(factsOf)),
    holdingData: volumes.flatMap((volume) => volumeIdentityDependencies(volume).holdingData),
    doubt: uses?.doubt,
    check:
      only && !another
        ? `volume show ${uniqueKey(VOLUME_KIND, only)}`
        : `volume list --system ${systemIdOfVolumes(volumes)}`,
  };
}

/** Some volumes on one system, and how they are used. */
export interface VolumesOnSystem {
  systemId: string;
  volumes: Volume[];
  uses: CheckedVolumeUses;
}

/** As `planDependenciesOnVolumes`, for volumes on any number of systems. `more` gives further facts about one system's volumes. */
export function planDependenciesAcrossSystems<S extends VolumesOnSystem>(
  systems: S[],
  more = (_system: S): Record<string, string> => ({}),
) {
  const each = systems.map((system) => {
    const { basis, holdingData, ...bound } = planDependenciesOnVolumes(system.volumes, system.uses);
    const located = (fact: string): string => (systems.length > 1 ? `${fact} on ${system.systemId}` : fact);
    const facts = Object.entries({ ...basis, ...more(system) }).map(([fact, value]): [string, string] => [
      located(fact),
      value,
    ]);
    return { ...bound, facts, holdingData: holdingData.map(located) };
  });
  const volumes = systems.flatMap((system) => system.volumes);
  const { target, check } = planDependenciesOnVolumes(volumes);
  return {
    target,
    check: systems.length > 1 ? 'volume list' : check,
    names: volumes.map(volumeDisplayName),
    resources: each.flatMap(({ resources }) => resources),
    basis: Object.fromEntries(each.flatMap(({ facts }) => facts)),
    holdingData: each.flatMap(({ holdingData }) => holdingData),
    doubt: each.find(({ doubt }) => doubt)?.doubt,
  };
}
