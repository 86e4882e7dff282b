import { defineReadCommand } from '../../command-kit/declaration.ts';
import { phraseField } from '../../command-kit/fields/basic.ts';
import { positional } from '../../command-kit/fields/field.ts';
import { COMMON_LIST_FIELDS, listAnswer, nextStepForRow } from '../../command-kit/lists.ts';
import type { Pool } from '../../hid/api/pools.ts';
import { formatLdevId } from '../../hid/api/volumes.ts';
import { attachedLuns, attachedPorts } from '../../inventory/attachments.ts';
import { uniqueKey } from '../../inventory/kinds/kind.ts';
import { SERVER_KIND, VOLUME_KIND } from '../../inventory/kinds/storage.ts';
import { readPoolsIgnoringFailures } from '../../inventory/pools.ts';
import { type NextStep, paragraph, type TableColumn } from '../../text/document.ts';
import { inlineCode, richText } from '../../text/rich-text.ts';
import { joinAsShortList, quoteAndTruncate, unique } from '../../text/words.ts';
import { formatVolumeId } from '../block/volumes/volume-facts.ts';
import type { ServerVolumeConnection } from './connections.ts';
import type { FileStorageMatch } from './file-matches.ts';
import { type FindQuery, parseFindQuery } from './query.ts';
import { type FindResults, searchEverywhere } from './search.ts';

/** As much as a box in one of Slack's forms holds. */
const LONGEST_PASTE = 3000;

type Row = ServerVolumeConnection & { file?: FileStorageMatch };

const ofVolume =
  (text: (volume: { id: string }) => string) =>
  ({ volume, path }: Row): string | undefined => {
    const found = volume ?? path;
    return found && text(found);
  };

const connectionColumns = (connections: ServerVolumeConnection[], pools: Pool[]): Record<string, TableColumn<Row>> => ({
  Server: ({ server }) => server?.name,
  Ports: ({ path, port }) => (path ? attachedPorts(path).join(', ') : port),
  LUN: ({ path }) => path && attachedLuns(path).join(', '),
  Volume: ({ volume, path }) => (volume ?? path)?.label,
  Id: {
    shown: ofVolume(formatVolumeId),
    data: { Id: ofVolume(({ id }) => id), LDEV: ofVolume(({ id }) => formatLdevId(id)) },
  },
  Pool: ({ volume }) =>
    pools.find(({ systemId, id }) => systemId === volume?.systemId && id === volume.poolId)?.label ?? volume?.poolId,
  System: ({ systemId }) => systemId,
  ...(connections.some(({ use }) => use) && { Use: ({ use }) => use }),
});

const FILE_COLUMNS: Record<string, TableColumn<Row>> = {
  'File storage': ({ file }) => file && `${file.noun} ${file.name}`,
  Folder: ({ file }) => file?.path && `${file.path} in ${file.fileSystem}`,
  'Served by': ({ file }) => file && [file.evs, file.cluster].filter(Boolean).join(' on '),
};

/** A button for each kind of thing of which exactly one was found. */
function nextSteps({ connections, files }: FindResults): NextStep[] {
  const ifSole = (noun: string, lines: string[]): NextStep[] => {
    const [line, ...others] = unique(lines);
    return line && others.length === 0 ? [{ label: `Show the ${noun}`, line }] : [];
  };
  const volumes = unique(connections.flatMap(({ volume }) => volume ?? []));
  const servers = unique(connections.flatMap(({ server }) => server ?? []));
  return [
    ...ifSole(
      'volume',
      volumes.slice(0, 2).map((volume) => `volume show ${uniqueKey(VOLUME_KIND, volume)}`),
    ),
    ...ifSole(
      'server',
      servers.map((server) => `server show ${uniqueKey(SERVER_KIND, server)}`),
    ),
    ...unique(files.map(({ noun }) => noun)).flatMap((noun) =>
      ifSole(
        noun,
        files.flatMap((file) => (file.noun === noun ? file.showWith : [])),
      ),
    ),
  ];
}

function rowToOpen({ file, volume, server }: Row): NextStep | undefined {
  if (file) return { label: `${file.noun} ${file.name}`, line: file.showWith };
  return volume
    ? nextStepForRow('volume show', VOLUME_KIND)(volume)
    : server && nextStepForRow('server show', SERVER_KIND)(server);
}

/** A title cuts a pasted line short, perhaps before the part that was looked up. */
function describeQuestion(text: string, { wwids, wwpns }: FindQuery): string {
  const names = [...wwids.map(({ digits }) => digits), ...wwpns];
  return names.length > 0 && !quoteAndTruncate(text).includes(text)
    ? joinAsShortList(names.map(quoteAndTruncate), 'and', 2)
    : quoteAndTruncate(text);
}

export const findCommand = defineReadCommand({
  name: 'find',
  summary: 'Search everywhere for a volume, server, LUN, WWID, WWPN, IQN or share',
  openToRequesters: true,
  example: '00:01:2A',
  menu: 'Find',
  fields: {
    text: positional(
      phraseField(
        {
          label: 'Text',
          hint: 'A name, a volume id, an IP address, an IQN, a path, "db-1 lun 2", or a line with a WWID or a WWPN in it.',
        },
        LONGEST_PASTE,
      ),
    ),
    ...COMMON_LIST_FIELDS,
  },
  async read(values, context) {
    const query = parseFindQuery(values.text);
    const findings = await searchEverywhere(query, context);
    const { connections, files } = findings;
    const pools = await readPoolsIgnoringFailures(
      context.reader,
      connections.flatMap(({ volume }) => volume?.systemId ?? []),
    );
    const notes = findings.notes.map(paragraph);
    const answer = await listAnswer<Row>(values, {
      noun: 'match',
      plural: 'matches',
      where: [`for ${describeQuestion(values.text, query)}`],
      // File storage has few rows, which pages of volumes would bury.
      items: [...files.map((file) => ({ file })), ...connections],
      open: rowToOpen,
      columns: {
        ...((connections.length > 0 || files.length === 0) && connectionColumns(connections, pools)),
        ...(files.length > 0 && FILE_COLUMNS),
      },
      ...(notes.length === 0 && {
        empty: richText`Try part of a name, an id such as ${inlineCode('298')} or ${inlineCode('00:01:2A')}, a whole IP address, a WWID, a WWPN's last digits, or a server and a LUN, as in ${inlineCode('db-1 lun 2')}.`,
      }),
      next: nextSteps(findings),
    });
    return {
      ...answer,
      parts: [...answer.parts, ...notes],
      ...(answer.hedged && { hedged: { ...answer.hedged, parts: notes } }),
    };
  },
});
