import type { WebClient } from '@slack/web-api';
import type { Logger } from 'pino';
import type { AccessChecker } from '../../access/access.ts';
import type { WorkspaceLookups } from '../../access/workspace.ts';
import type { BackgroundHealth } from '../../runtime/background-health.ts';
import type { Clock } from '../../runtime/clock.ts';
import type { Metrics } from '../../runtime/metrics.ts';
import type { BackgroundWorkLease } from '../../store/lease.ts';
import type { Store } from '../../store/store.ts';
import type { UnconfirmedCallTimer } from './unconfirmed-call-timer.ts';

export interface OutboxServices {
  client: WebClient;
  slashCommand: string;
  workspace: WorkspaceLookups;
  access: AccessChecker;
  lease: BackgroundWorkLease;
  /** The lease's store. */
  store: Store;
  clock: Clock;
  log: Logger;
  metrics: Metrics;
  health: BackgroundHealth;
  /** Who gets a DM when the requester or the subscriber cannot. */
  admins: string[];
  callAges: UnconfirmedCallTimer;
  /** The bot's DM with each person, once it has been opened. */
  dmChannels: Map<string, string>;
}
