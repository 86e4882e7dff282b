import { Refusal } from '../text/refusal.ts';

/** Every message here is written for a person, and says what to check. */
export abstract class HidError extends Error {}

/** HID answered, and said no. It did nothing. */
export class HidRefused extends HidError {
  readonly kind = 'refused';
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** The request never left: no connection, no trust, or no session. */
export class HidNeverSent extends HidError {
  readonly kind = 'never sent';
  /** Trying again at once would fail in the same way. */
  readonly lasting: boolean;

  constructor(message: string, lasting = false) {
    super(message);
    this.lasting = lasting;
  }
}

/** The request left and no usable answer came back. A write may have run, so it must not be sent again. */
export class HidOutcomeUnknown extends HidError {
  readonly kind = 'outcome unknown';
  readonly lasting: boolean;

  constructor(message: string, lasting = false) {
    super(message);
    this.lasting = lasting;
  }
}

export type HidFailure = HidRefused | HidNeverSent | HidOutcomeUnknown;

export const isHidFailure = (error: unknown): error is HidFailure => error instanceof HidError;

/** For `.catch`: hands HID's failures on as values, and lets faults in the bot through. */
export function catchHidFailure(error: unknown): HidFailure {
  if (isHidFailure(error)) return error;
  throw error;
}

/** For `.catch`: something that HID does not have becomes undefined. */
export function undefinedIfNotFound(error: unknown): undefined {
  if (error instanceof HidRefused && error.status === 404) return undefined;
  throw error;
}

export const HTTP_STATUS_EXPLANATIONS: Record<number, string> = {
  401: "the bot's account is not allowed to do this. Check the roles of HID_USERNAME in HID",
  403: "the bot's account is not allowed to do this. Check the roles of HID_USERNAME in HID",
  404: 'it has no such resource',
  502: 'it is starting, or a proxy cannot reach it',
  503: 'it, or the storage system, is unavailable',
};

/** As `catchHidFailure`, for work that the bot may also refuse. */
export const catchRefusalOrHidFailure = (error: unknown) => (error instanceof Refusal ? error : catchHidFailure(error));
