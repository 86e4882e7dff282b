import type { Command } from '../command.ts';
import { auditList } from './audit.ts';
import { changeCancel, changeList, changeShow, changeUnfollow } from './change.ts';
import { freezeOff, freezeOn } from './freeze.ts';
import { jobList, jobShow } from './job.ts';

export const OVERSIGHT_COMMANDS: Command[] = [
  changeList,
  changeShow,
  changeCancel,
  changeUnfollow,
  jobList,
  jobShow,
  freezeOn,
  freezeOff,
  auditList,
];
