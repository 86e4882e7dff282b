import { z } from 'zod';
import type { HttpCall } from '../transport.ts';
import type { CallTranslation, ReadFromServer } from './dialect.ts';

export type BodyFields = Record<string, unknown>;

const fields = z.record(z.string(), z.unknown());
export const requireBodyFields = (value: unknown): BodyFields => fields.parse(value);
export const requireBodyRows = (value: unknown): BodyFields[] => z.array(fields).parse(value);

/** A translation that changes only the body. */
export const withBody =
  (
    change: (body: BodyFields, call: HttpCall, read: ReadFromServer) => BodyFields | Promise<BodyFields>,
  ): CallTranslation['to'] =>
  async (call, read) => ({ ...call, body: await change(requireBodyFields(call.body), call, read) });

/** The id or name that ends the call's path. */
export const lastPathSegment = ({ path }: HttpCall): string => decodeURIComponent(path.replace(/.*\//, ''));
