import type { Command } from '../command.ts';
import { alertList, alertShow, alertSummary } from './alert.ts';
import { capacityForecast, capacityReport, capacitySchedule } from './capacity.ts';
import { capacityReclaim } from './reclaim.ts';
import { alertAcknowledge, alertSilence, alertSilences, alertUnsilence } from './response.ts';
import { alertSubscribe, alertSubscriptions, alertTest, alertUnsubscribe } from './subscription.ts';

export const MONITORING_COMMANDS: Command[] = [
  ...[alertList, alertShow, alertSummary, alertAcknowledge, alertSilence, alertUnsilence, alertSilences],
  ...[alertSubscribe, alertUnsubscribe, alertSubscriptions, alertTest],
  ...[capacityReport, capacityForecast, capacityReclaim, capacitySchedule],
];
