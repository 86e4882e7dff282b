import { invalidFieldError } from '../../api/errors.ts';
import { VOLUMES_PATH } from '../../routes/volumes.ts';
import type { JsonObject } from '../json.ts';
import { withListFilter } from '../lists.ts';
import { parseSearchQuery, type SearchQuery } from './query-parser.ts';

const VOLUME_FIELDS = [
  'volumeId',
  'storageSystemId',
  'poolId',
  'label',
  'type',
  'status',
  'size',
  'usedCapacity',
  'availableCapacity',
  'provisioningStatus',
  'dkcDataSavingType',
];
const SERVER_FIELDS = [
  'serverId',
  'serverName',
  'ipAddress',
  'osType',
  'protocol',
  'wwpns',
  'iscsiNames',
  'description',
];
const JOB_FIELDS = ['jobId', 'parentJobId', 'status', 'user', 'startDate', 'endDate'];

function matches(query: SearchQuery, row: JsonObject): boolean {
  if ('field' in query) {
    const held = row[query.field] ?? [];
    return Array.isArray(held) ? held.some((value) => query.accepts(String(value))) : query.accepts(String(held));
  }
  const holds = (part: SearchQuery) => matches(part, row);
  return query.operator === 'AND' ? query.parts.every(holds) : query.parts.some(holds);
}

/** Whether no row can match without a condition on this field. */
function constrains(query: SearchQuery, field: string): boolean {
  if ('field' in query) return query.field === field;
  const holds = (part: SearchQuery) => constrains(part, field);
  return query.operator === 'AND' ? query.parts.some(holds) : query.parts.every(holds);
}

// Byte counts and some ids are digits in a string.
const collator = new Intl.Collator('en', { numeric: true });

function sorted(rows: JsonObject[], order: string | null, fields: string[]): JsonObject[] {
  if (order === null) return rows;
  const [, field = '', direction] = order.match(/^(\w+):(asc|desc)$/) ?? [];
  if (!fields.includes(field)) throw invalidFieldError('sort', 'it must be a known field, then :asc or :desc');
  const sign = direction === 'asc' ? 1 : -1;
  return rows.toSorted((a, b) => sign * collator.compare(String(a[field] ?? ''), String(b[field] ?? '')));
}

const searchable = (fields: string[], required?: string) =>
  withListFilter(['q', 'sort'], (rows, parameters) => {
    const text = parameters.get('q');
    const query = text === null ? undefined : parseSearchQuery(text, fields);
    if (required && !(query && constrains(query, required))) throw invalidFieldError('q', `it must give a ${required}`);
    return sorted(query ? rows.filter((row) => matches(query, row)) : rows, parameters.get('sort'), fields);
  });

export const SEARCH_AMENDMENTS_3_0 = {
  [`GET ${VOLUMES_PATH}`]: searchable(VOLUME_FIELDS),
  'GET /v1/compute/servers': searchable(SERVER_FIELDS),
  'GET /v1/compute/servers/attached-volumes': searchable([...VOLUME_FIELDS, 'serverId'], 'serverId'),
  'GET /v1/jobs': searchable(JOB_FIELDS),
};
