import { release2015 } from './2015/index.ts';
import type { Dialect } from './dialect.ts';
import { mapFields, ruleForText } from './json.ts';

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
const spacedRaid = ruleForText((level) => level.replace(/^RAID(?=\d)/, 'RAID '));

const REPLY_RULES = {
  status: ruleForText(
    (status) => IRREGULAR_STATUSES.get(status) ?? (/^[A-Z_]+$/.test(status) ? words(status) : status),
  ),
  severity: ruleForText(words),
  startDate: quoted,
  endDate: quoted,
  creationDate: quoted,
  userRole: ruleForText((role) => role.replace(/\BAdministrator$/, ' Administrator')),
  raidLevel: spacedRaid,
  level: spacedRaid,
  alertLevel: ruleForText(words),
  refCode: ruleForText((hex) => Number.parseInt(hex, 16)),
};

/** Answers as the text of the API guide says. A client cannot tell it from a 2015 server, so it takes the same requests. */
export const guide: Dialect = {
  ...release2015,
  isSynchronous: (path) => SYNCHRONOUS.test(path),
  reword: (body) => mapFields(body, REPLY_RULES),
};
