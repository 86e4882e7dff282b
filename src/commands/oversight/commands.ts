import type { Command } from '../command.ts';
import { auditList } from './audit.ts';
import { changeList, changeShow } from './change.ts';
import { freezeOff, freezeOn } from './freeze.ts';
import { jobList, jobShow } from './job.ts';

export const OVERSIGHT_COMMANDS: Command[] = [changeList, changeShow, jobList, jobShow, freezeOn, freezeOff, auditList];
