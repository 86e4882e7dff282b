import { DIALECT_2015 } from './2015/index.ts';
import type { Dialect } from './dialect.ts';
import { mapFieldsDeeply, stringMapperFor } from './json.ts';

const SYNCHRONOUS = /^\/v1\/(file|san-management|security)\//;

/** The rest are the 2015 words, capitalised and spaced. */
const IRREGULAR_STATUSES = new Map([
  ['IN_PROGRESS', 'Inprogress'],
  ['SUCCESS_WITH_ERRORS', 'Success_With_Errors'],
  ['OK', 'OK'],
]);

const words = (text: string): string =>
  text
    .toLowerCase()
    .replaceAll('_', ' ')
    .replace(/\b\w/g, (initial) => initial.toUpperCase());

const quoted = (value: unknown) => (typeof value === 'number' ? String(value) : value);
const spacedRaid = stringMapperFor((level) => level.replace(/^RAID(?=\d)/, 'RAID '));

const REPLY_RULES = {
  status: stringMapperFor(
    (status) => IRREGULAR_STATUSES.get(status) ?? (/^[A-Z_]+$/.test(status) ? words(status) : status),
  ),
  severity: stringMapperFor(words),
  startDate: quoted,
  endDate: quoted,
  creationDate: quoted,
  userRole: stringMapperFor((role) => role.replace(/\BAdministrator$/, ' Administrator')),
  raidLevel: spacedRaid,
  level: spacedRaid,
  alertLevel: stringMapperFor(words),
  refCode: stringMapperFor((hex) => Number.parseInt(hex, 16)),
};

/** Answers as the text of the API guide says. A client cannot tell it from a 2015 server, so it takes the same requests. */
export const API_GUIDE_DIALECT: Dialect = {
  ...DIALECT_2015,
  isSynchronous: (path) => SYNCHRONOUS.test(path),
  reword: (body) => mapFieldsDeeply(body, REPLY_RULES),
};
