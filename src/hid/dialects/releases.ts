import { unique } from '../../text/words.ts';
import type { ServerCapability } from '../capabilities.ts';
import type { HttpCall } from '../transport.ts';
import { type CallTranslation, type Dialect, type HidRelease, translationsMatchingCall } from './dialect.ts';
import { HARDWARE_TRANSLATIONS, SYSTEM_ADDRESS_TRANSLATION } from './hardware-writes.ts';
import { POOL_TRANSLATIONS_FROM_2018, POOL_UPDATE_TRANSLATIONS } from './pool-writes.ts';
import { SERVER_PROTOCOL_TRANSLATION, SERVER_UPDATE_TRANSLATION, UPDATE_WWPNS_TRANSLATION } from './server-writes.ts';
import { SNMP_TRANSLATIONS } from './snmp-writes.ts';
import { SUCCESSOR_PATH_TRANSLATIONS } from './successor-paths.ts';
import { protectionTranslationFor, VOLUME_CREATION_TRANSLATIONS } from './volume-writes.ts';

/** What came with one release, or with several. */
interface ReleaseFeatures {
  capabilities: ServerCapability[];
  translations: CallTranslation[];
}

const OF_EVERY_SUCCESSOR: ReleaseFeatures = {
  capabilities: ['SNMP version 3', 'job filters', 'replication groups'],
  translations: [
    ...SUCCESSOR_PATH_TRANSLATIONS,
    ...VOLUME_CREATION_TRANSLATIONS,
    SERVER_UPDATE_TRANSLATION,
    ...POOL_UPDATE_TRANSLATIONS,
    ...HARDWARE_TRANSLATIONS,
    ...SNMP_TRANSLATIONS,
  ],
};

const BEFORE_2_2: ReleaseFeatures = { capabilities: [], translations: [protectionTranslationFor('SNAPSHOT')] };

const FROM_2_2: ReleaseFeatures = {
  capabilities: ['path updates', 'provisioning status', 'data saving', 'ports above 16G'],
  translations: [protectionTranslationFor('SNAP'), UPDATE_WWPNS_TRANSLATION],
};

const FROM_3_0: ReleaseFeatures = {
  capabilities: ['iSCSI', 'volume summaries', 'queries'],
  translations: [SERVER_PROTOCOL_TRANSLATION, ...POOL_TRANSLATIONS_FROM_2018],
};

const AFTER_3_0: ReleaseFeatures = { capabilities: [], translations: [SYSTEM_ADDRESS_TRANSLATION] };

function successor(title: string, ...own: ReleaseFeatures[]): Dialect {
  const features = [OF_EVERY_SUCCESSOR, ...own];
  return {
    title,
    capabilities: new Set(features.flatMap(({ capabilities }) => capabilities)),
    translations: features.flatMap(({ translations }) => translations),
  };
}

export const DIALECT_OF_RELEASE: Record<HidRelease, Dialect> = {
  '2015': {
    title: 'Hitachi Infrastructure Director',
    capabilities: new Set([
      'file storage',
      'fabrics',
      'full copies and clones',
      'free-text schedules',
      'free-form labels',
      'community strings',
      'updates to replicated volumes',
    ]),
    translations: [],
  },
  // These two take the same requests. Only their replies differ.
  'march-2016': successor('Storage Advisor (March 2016)', BEFORE_2_2),
  'april-2016': successor('Storage Advisor (April 2016)', BEFORE_2_2),
  '2.2': successor('Storage Advisor 2.2 or a later 2.x', FROM_2_2),
  '3.0': successor('Storage Advisor 3.0', FROM_2_2, FROM_3_0),
  current: successor('Ops Center Administrator, or Storage Advisor after 3.0', FROM_2_2, FROM_3_0, AFTER_3_0),
};

const ALL_TRANSLATIONS = unique(Object.values(DIALECT_OF_RELEASE).flatMap(({ translations }) => translations));

/** Most calls are alike in every release, and can be sent before the release is known. */
export const callDiffersByRelease = (call: HttpCall): boolean =>
  translationsMatchingCall(ALL_TRANSLATIONS, call).length > 0;
