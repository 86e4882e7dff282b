import { OperationRefused } from '../state/estate.ts';

/** A change that clashes with what exists, or with the state it is in. */
export class ConflictRefusal extends OperationRefused {}

/** Ends a request with an error reply. */
export class HttpError extends Error {
  readonly status: number;
  readonly code: string;
  readonly parameters: Record<string, string>;

  constructor(status: number, code: string, message: string, parameters: Record<string, string> = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.parameters = parameters;
  }
}

export const invalidFieldError = (field: string, problem: string): HttpError =>
  new HttpError(400, 'InvalidRequest', `Invalid ${field}: ${problem}`, { field });

export const notFoundError = (kind: string, id: string | number): HttpError =>
  new HttpError(404, 'ResourceNotFound', `${kind} ${id} was not found.`, { id: String(id) });

export const unauthorizedError = (code: string, message: string): HttpError => new HttpError(401, code, message);
