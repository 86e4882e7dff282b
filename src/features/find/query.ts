import { Refusal } from '../../text/refusal.ts';
import { isNodeNameOfListedPort, wwpnsInText } from '../../text/wwpns.ts';
import { extractWwids, type Wwid } from './wwid-parsing.ts';

const LONGEST_NAME = 100;
const MOST_WORLD_WIDE_NAMES = 20;

/** Every way in which the text given to `find` can be read. A label may look like any of the others. */
export interface FindQuery {
  /** The text as a name, an id, an address or a path. A long line with world wide names in it is none of those. */
  name: string | undefined;
  wwids: Wwid[];
  /** Whole WWPNs, as 16 digits in capitals. */
  wwpns: string[];
  atLun: { server: string; lun: number } | undefined;
}

function wwpnsIn(text: string): string[] {
  const names = wwpnsInText(text);
  return names.filter((name) => !isNodeNameOfListedPort(name, names));
}

const LUN_WORDINGS = [
  /^(?<server>.*[^\s,])[\s,]+lun[\s#:=-]*(?<lun>\d{1,5})$/i,
  /^lun[\s#:=-]*(?<lun>\d{1,5})[\s,]+(?:(?:on|of|at|for)\s+)?(?<server>.+)$/i,
];

function lunQuestionIn(text: string): FindQuery['atLun'] {
  const { server, lun } = LUN_WORDINGS.map((wording) => wording.exec(text)?.groups).find(Boolean) ?? {};
  return server === undefined ? undefined : { server, lun: Number(lun) };
}

/** As in /etc/iscsi/initiatorname.iscsi, whose comments can hold the label too. */
const LABELLED_IQN = /\b(?:initiator ?name|node ?address|iqn) ?[=:] *((?:iqn|eui)\.[\w.:@-]+)/i;

export function parseFindQuery(typed: string): FindQuery {
  const text = LABELLED_IQN.exec(typed)?.[1] ?? typed;
  const { wwids, rest } = extractWwids(text);
  const couldBeName = text.length <= LONGEST_NAME;
  const atLun = wwids.length === 0 && couldBeName ? lunQuestionIn(text) : undefined;
  const wwpns = atLun ? [] : wwpnsIn(rest);
  const count = wwids.length + wwpns.length;
  if (count > MOST_WORLD_WIDE_NAMES)
    throw new Refusal(
      `At most ${MOST_WORLD_WIDE_NAMES} WWIDs and WWPNs can be looked up at once, and this has ${count}.`,
      'text',
    );
  return { name: couldBeName || count === 0 ? text : undefined, wwids, wwpns, atLun };
}
