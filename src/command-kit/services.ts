import type { RoleMappings } from '../access/role-mappings.ts';
import type { ChangePipeline } from '../changes/pipeline.ts';
import type { RequestProgress } from '../inventory/request-progress.ts';

export interface UploadedFile {
  name: string;
  url: string;
  size: number;
}

/** Files to and from people. Each method throws a Refusal that says what went wrong. */
export interface FileExchange {
  download(attachment: UploadedFile): Promise<Buffer>;
  /** Puts a file in the person's DM with the bot. */
  send(personId: string, name: string, content: string): Promise<void>;
}

/** The parts of the bot that commands may use. */
export interface Services extends Omit<ChangePipeline, 'planner'> {
  mappings: RoleMappings;
  files: FileExchange;
  /** Set for one request, whose reads then report to it. */
  progress?: RequestProgress;
}

export type BotServices = Services & ChangePipeline;
