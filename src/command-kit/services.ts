import type { RoleMappingsReader } from '../access/role-mappings.ts';
import type { PipelineServices } from '../changes/pipeline-services.ts';
import type { RequestProgress } from '../inventory/request-progress.ts';

export interface UploadedFile {
  name: string;
  url: string;
  size: number;
}

/** What rows that were pasted into a form go by, in place of a file's name. */
export const PASTED_SHEET_NAME = 'pasted rows';

/** Files to and from people. Each method throws a Refusal that says what went wrong. */
export interface SlackFileTransfer {
  download(attachment: UploadedFile): Promise<Buffer>;
  /** Puts a file in the person's DM with the bot. */
  send(personId: string, name: string, content: string): Promise<void>;
}

/** The parts of the bot that commands may use. */
export interface CommandServices extends Omit<PipelineServices, 'planner'> {
  mappings: RoleMappingsReader;
  files: SlackFileTransfer;
  /** Set for one request, whose reads then report to it. */
  progress?: RequestProgress;
}

export type BotServices = CommandServices & PipelineServices;
