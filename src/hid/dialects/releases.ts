import { unique } from '../../text/words.ts';
import type { ServerCapability } from '../capabilities.ts';
import type { HttpCall } from '../transport.ts';
import { type Dialect, type HidRelease, translationsMatchingCall } from './dialect.ts';
import { SUCCESSOR_PATH_TRANSLATIONS } from './successor-paths.ts';
import {
  CURRENT_RELEASE_WRITE_TRANSLATIONS,
  protectionTranslationFor,
  SUCCESSOR_WRITE_TRANSLATIONS,
} from './successor-writes.ts';

const OF_EVERY_SUCCESSOR: ServerCapability[] = ['SNMP version 3', 'job filters', 'path updates'];

const storageAdvisor = (month: string): Dialect => ({
  title: `Storage Advisor (${month} 2016)`,
  capabilities: new Set(OF_EVERY_SUCCESSOR),
  translations: [...SUCCESSOR_PATH_TRANSLATIONS, ...SUCCESSOR_WRITE_TRANSLATIONS, protectionTranslationFor('SNAPSHOT')],
});

export const DIALECT_OF_RELEASE: Record<HidRelease, Dialect> = {
  '2015': {
    title: 'Hitachi Infrastructure Director',
    capabilities: new Set([
      'file storage',
      'fabrics',
      'full copies',
      'free-text schedules',
      'community strings',
      'updates to replicated volumes',
    ]),
    translations: [],
  },
  // These two take the same requests. Only their replies differ.
  'march-2016': storageAdvisor('March'),
  'april-2016': storageAdvisor('April'),
  current: {
    title: 'Ops Center Administrator, or Storage Advisor from 2018 on',
    capabilities: new Set([...OF_EVERY_SUCCESSOR, 'iSCSI', 'data saving', 'volume summaries', 'queries']),
    translations: [
      ...SUCCESSOR_PATH_TRANSLATIONS,
      ...SUCCESSOR_WRITE_TRANSLATIONS,
      protectionTranslationFor('SNAP'),
      ...CURRENT_RELEASE_WRITE_TRANSLATIONS,
    ],
  },
};

const ALL_TRANSLATIONS = unique(Object.values(DIALECT_OF_RELEASE).flatMap(({ translations }) => translations));

/** Most calls are alike in every release, and can be sent before the release is known. */
export const callDiffersByRelease = (call: HttpCall): boolean =>
  translationsMatchingCall(ALL_TRANSLATIONS, call).length > 0;
