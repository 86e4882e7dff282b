import { alertAcknowledge } from './acknowledge.ts';
import { alertList } from './list.ts';
import { alertShow } from './show.ts';
import { alertSilence } from './silence.ts';
import { alertSilences } from './silences.ts';
import { alertSubscribe } from './subscribe.ts';
import { alertSubscriptions } from './subscriptions.ts';
import { alertSummary } from './summary.ts';
import { alertTest } from './test.ts';
import { alertUnsilence } from './unsilence.ts';
import { alertUnsubscribe } from './unsubscribe.ts';

export const ALERT_COMMANDS = [
  alertList,
  alertShow,
  alertSummary,
  alertAcknowledge,
  alertSilence,
  alertUnsilence,
  alertSilences,
  alertSubscribe,
  alertUnsubscribe,
  alertSubscriptions,
  alertTest,
];
