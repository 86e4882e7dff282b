import type { Command } from '../command.ts';
import { serverCreate, serverList, serverShow, serverVolumes } from './server.ts';

export const SAN_COMMANDS: Command[] = [serverList, serverShow, serverVolumes, serverCreate];
