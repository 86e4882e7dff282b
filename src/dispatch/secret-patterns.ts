import { undoSlackFormatting } from '../text/typed-text.ts';

/** What follows an IQN's colon is its owner's choice, and can read like anything below. */
const ISCSI_NAME = /\biqn\.\d{4}-\d{2}\.[\w.:@-]+/gi;

const LABEL = String.raw`(?:passw(?:or)?d|passphrase|community(?:[_-]?string)?|(?:api|licen[cs]e)[_-]?key|(?<![a-z\d.-])(?:pass|pwd?|key|token))`;

const PATTERNS = [
  // password=…, HID_PASSWORD = … and "password": "…". A reference to a secret's file is the right way.
  new RegExp(String.raw`(?:${LABEL}|secret) *= *(?!["']?secret:)\S|${LABEL}" *: *"`, 'i'),
  // password:…, but not an NFS path on a host of such a name.
  new RegExp(String.raw`${LABEL}:(?!secret:)[^\s/]`, 'i'),
  // "password: …" as a label of its own, but not as the end of a phrase, as in "rotate password: CHG12".
  new RegExp(String.raw`(?:^|["'\n]|\b(?:user|login)\w*:? +\S+ )[ *_]*${LABEL}[*_]*: +(?!secret:)\S`, 'i'),
  /\bauthorization: *\S|\bbearer +[\w.~+/=-]{8}|(?:^|\s)(?:-u|--user)[ =]+[^\s:]+:\S/i,
  // user:password@host, but not host:/path@x or C:\path@x.
  /(?<=^|[\s"'`*=,(])(?!(?:secret|mailto|id):)[a-z][\w.@\\-]{0,128}:[^\s/\\<@][^\s,]{0,256}@[a-z\d[]/i,
  /:\/\/[^\s/:]{0,128}:[^\s/]{1,256}@/,
  /\b(?:xox[a-z]|xapp)-[a-z\d-]{20}/i,
  /-----BEGIN [A-Z ]*PRIVATE KEY/,
];

/** Whether the text gives a secret in one of the ways that other tools take it. That tells nothing of any real one. */
export function looksLikeSecret(typed: string): boolean {
  const text = undoSlackFormatting(typed).replace(ISCSI_NAME, 'iqn');
  return PATTERNS.some((pattern) => pattern.test(text));
}
