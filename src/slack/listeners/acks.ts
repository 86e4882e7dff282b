import type { ViewResponseAction } from '@slack/bolt';
import type { PlainTextOption } from '@slack/types';
import { SECOND } from '../../runtime/clock.ts';
import type { SubmissionResponse } from './submissions.ts';

/** Slack allows 3 s for an ack, and some of that is the network's. */
export const ACK_DEADLINE_MS = 2 * SECOND;
/** Socket Mode drops an ack of 20,480 bytes without a word. The difference is room for its envelope. */
const MOST_ACK_BYTES = 20_000;

const bytesOf = (value: object): number => Buffer.byteLength(JSON.stringify(value));

/** As many of the options as an ack holds. The best come first, and typing on finds the rest. */
export function optionsAck(all: PlainTextOption[]): { options: PlainTextOption[] } {
  let room = MOST_ACK_BYTES - bytesOf({ options: [] });
  const options = all.filter((option) => {
    room -= bytesOf(option) + 1;
    return room >= 0;
  });
  return { options };
}

/** The best ack for a submission among those that are small enough, if any is. */
export function submissionAck({ view, errors, close }: SubmissionResponse): ViewResponseAction | undefined {
  const acks: ViewResponseAction[] = [];
  if (errors) acks.push({ response_action: 'errors', errors });
  if (close) acks.push({ response_action: 'clear' });
  acks.push({ response_action: 'update', view });
  return acks.find((ack) => bytesOf(ack) <= MOST_ACK_BYTES);
}
