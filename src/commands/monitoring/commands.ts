import type { Command } from '../command.ts';
import { alertList, alertSubscribe, alertSummary, alertUnsubscribe } from './alert.ts';

export const MONITORING_COMMANDS: Command[] = [alertList, alertSummary, alertSubscribe, alertUnsubscribe];
