import { randomUUID } from 'node:crypto';
import { SlackApiError, SlackRuleViolation } from '../refusal.ts';
import { SANDBOX_TEAM, type WorkspaceDirectory } from './directory.ts';

export const UPLOAD_PATH = '/upload/v1/';
export const DOWNLOAD_PATH = '/files-pri/';

export interface StoredFile {
  readonly id: string;
  readonly name: string;
  readonly bytes: Buffer;
}

interface Upload {
  id: string;
  name: string;
  length: number;
  path: string;
  bytes?: Buffer;
}

export const extensionOf = (name: string): string => /\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? '';

/** What people have attached and the app has uploaded. */
export class FileStore {
  /** The file host, as addresses name it. */
  origin: string;
  readonly #directory: WorkspaceDirectory;
  readonly #stored = new Map<string, StoredFile>();
  readonly #uploads = new Map<string, Upload>();

  constructor(origin: string, directory: WorkspaceDirectory) {
    this.origin = origin;
    this.#directory = directory;
  }

  add(name: string, bytes: Buffer, id = this.#directory.newId('F')): StoredFile {
    const file = { id, name, bytes };
    this.#stored.set(id, file);
    return file;
  }

  at(path: string): StoredFile | undefined {
    return [...this.#stored.values()].find(({ id }) => path.startsWith(folderOf(id)));
  }

  beginUpload(name: string, length: number) {
    const upload = { id: this.#directory.newId('F'), name, length, path: UPLOAD_PATH + randomUUID() };
    this.#uploads.set(upload.id, upload);
    return { file_id: upload.id, upload_url: this.origin + upload.path };
  }

  receive(path: string, bytes: Buffer): void {
    const upload = [...this.#uploads.values()].find((each) => each.path === path);
    if (!upload) throw new SlackRuleViolation('invalid_upload_url');
    if (bytes.length !== upload.length)
      throw new SlackRuleViolation('length_mismatch', [`${bytes.length} bytes, where ${upload.length} were announced`]);
    upload.bytes = bytes;
  }

  /** Works once for each upload. */
  completeUpload(id: string): StoredFile {
    const upload = this.#uploads.get(id);
    if (!upload?.bytes) throw new SlackApiError('file_not_found');
    this.#uploads.delete(id);
    return this.add(upload.name, upload.bytes, id);
  }

  onTheWire({ id, name, bytes }: StoredFile) {
    const folder = this.origin + folderOf(id);
    return {
      id,
      name,
      title: name,
      filetype: extensionOf(name),
      size: bytes.length,
      url_private: folder + encodeURIComponent(name),
      url_private_download: `${folder}download/${encodeURIComponent(name)}`,
    };
  }
}

const folderOf = (id: string) => `${DOWNLOAD_PATH}${SANDBOX_TEAM.id}-${id}/`;
