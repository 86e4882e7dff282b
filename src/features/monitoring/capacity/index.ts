import { capacityForecast } from './forecast.ts';
import { capacityReclaim } from './reclaim.ts';
import { capacityReport } from './report.ts';
import { capacitySchedule } from './schedule.ts';

export const CAPACITY_COMMANDS = [capacityReport, capacityForecast, capacityReclaim, capacitySchedule];
