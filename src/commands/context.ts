import type { Mappings } from '../access/mappings.ts';
import type { Standing } from '../access/standing.ts';
import type { Pipeline } from '../changes/pipeline.ts';
import { Finder } from '../inventory/finder.ts';
import type { Reader } from '../inventory/inventory.ts';

/** The parts of the bot that commands may use. */
export interface Services extends Omit<Pipeline, 'planner'> {
  mappings: Mappings;
}

/** The services, with one request's view of HID. */
export interface Scope extends Services {
  reader: Reader;
  finder: Finder;
}

export interface Caller {
  standing: Standing;
  channel: string;
}

export type Context = Scope & Caller;

/** Whatever may alter something sees HID afresh, and takes only exact names. */
export function scopeFor(services: Services, purpose: 'reading' | 'refreshing' | 'changing'): Scope {
  const reader = services.inventory.reader(purpose === 'reading' ? 'cached' : 'fresh');
  return { ...services, reader, finder: new Finder(reader, purpose === 'changing' ? 'exact' : 'partial') };
}
