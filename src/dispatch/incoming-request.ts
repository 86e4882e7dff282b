import type { RequestProgress } from '../inventory/request-progress.ts';
import type { TypedText } from './typed-secrets.ts';
import type { AttemptedCommand } from './typed-targets.ts';

/** One request, as the front end that received it describes it. */
export interface IncomingRequest {
  readonly personId: string;
  /** Where it was asked. For a request from no channel, the person's DM with the bot stands in. */
  readonly channel: string | undefined;
  /** The same in every delivery of this request, so that a repeat makes no second change. */
  readonly origin: string;
  /** What people put before a command here. */
  readonly slashCommand: string;
  /** All the person's words that came with it, which are checked for secrets. */
  readonly typed: TypedText[];
  readonly progress: RequestProgress;
  /** The front end already knows that the person belongs to another organisation. */
  readonly isFromOutside?: boolean;
  /** What else the person should do here if their words held a secret. */
  readonly adviceOnExposedSecret?: string | undefined;
  /** The command that it asks for, once that is known. The audit entry of a refusal names its targets. */
  attempted?: AttemptedCommand | undefined;
}
