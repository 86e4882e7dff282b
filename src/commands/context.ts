import type { Mappings } from '../access/mappings.ts';
import type { Standing } from '../access/standing.ts';
import type { Pipeline } from '../changes/pipeline.ts';
import type { Capability } from '../hid/capabilities.ts';
import { Finder } from '../inventory/finder.ts';
import type { Reader } from '../inventory/inventory.ts';

export interface Attachment {
  name: string;
  url: string;
  size: number;
}

/** Files to and from people. Each method throws a Refusal that says what went wrong. */
export interface Files {
  download(attachment: Attachment): Promise<Buffer>;
  /** Puts a file in the person's DM with the bot. */
  send(personId: string, name: string, content: string): Promise<void>;
}

/** The parts of the bot that commands may use. */
export interface Services extends Omit<Pipeline, 'planner'> {
  mappings: Mappings;
  files: Files;
}

/** The services, with one request's view of HID. */
export interface Scope extends Services {
  reader: Reader;
  finder: Finder;
}

export interface Caller {
  standing: Standing;
  channel: string;
  /** What the server is known to lack, so that they are not offered it. */
  lacking: Capability[];
}

export type Context = Scope & Caller;

/** Whatever may alter something sees HID afresh, and takes only exact names. */
export function scopeFor(services: Services, purpose: 'reading' | 'refreshing' | 'changing'): Scope {
  const reader = services.inventory.reader(purpose === 'reading' ? 'cached' : 'fresh');
  return { ...services, reader, finder: new Finder(reader, purpose === 'changing' ? 'exact' : 'partial') };
}
