import { unique } from '../../text/words.ts';
import type { Capability } from '../capabilities.ts';
import type { HttpCall } from '../transport.ts';
import { type Dialect, type Release, translationsFor } from './dialect.ts';
import { SUCCESSOR_PATHS } from './successor-paths.ts';
import { CURRENT_WRITES, protectionTranslation, SUCCESSOR_WRITES } from './successor-writes.ts';

const OF_EVERY_SUCCESSOR: Capability[] = ['SNMP version 3', 'job filters', 'path updates'];

const storageAdvisor = (month: string): Dialect => ({
  title: `Storage Advisor (${month} 2016)`,
  capabilities: new Set(OF_EVERY_SUCCESSOR),
  translations: [...SUCCESSOR_PATHS, ...SUCCESSOR_WRITES, protectionTranslation('SNAPSHOT')],
});

export const DIALECTS: Record<Release, Dialect> = {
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
    translations: [...SUCCESSOR_PATHS, ...SUCCESSOR_WRITES, protectionTranslation('SNAP'), ...CURRENT_WRITES],
  },
};

const ALL_TRANSLATIONS = unique(Object.values(DIALECTS).flatMap(({ translations }) => translations));

/** Most calls are alike in every release, and can be sent before the release is known. */
export const differsByRelease = (call: HttpCall): boolean => translationsFor(ALL_TRANSLATIONS, call).length > 0;
