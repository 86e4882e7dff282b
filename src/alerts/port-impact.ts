import { catchHidFailure } from '../hid/errors.ts';
import { hostsOnPorts, OUTSIDE_HOSTS_UNKNOWN, readSystemPaths, type SystemPaths } from '../inventory/port-use.ts';
import type { InventoryReader } from '../inventory/reader.ts';
import type { ServerVolumesFreshness } from '../inventory/server-volumes-reader.ts';
import { type Clock, MINUTE, SECOND } from '../runtime/clock.ts';
import { TIMEOUT_SENTINEL, withTimeout } from '../runtime/tasks.ts';
import { type DocumentPart, factList, footnote } from '../text/document.ts';
import { formatDuration } from '../text/times.ts';
import { countWithNoun, joinAsShortList, unique } from '../text/words.ts';
import type { Alert } from './alert.ts';

const PATIENCE = { forEveryServer: 4 * SECOND, forThoseKnown: SECOND };
const MOST_NAMED = 20;

interface Sources {
  clock: Clock;
  reader: InventoryReader;
}

/** HID has no field for the port. It may name one as the resource or in the description, or name only a board. */
export const portsNamedInAlert = ({ component, resource, description }: Alert): string[] =>
  component === 'port'
    ? unique(`${resource} ${description}`.toUpperCase().match(/\bCL[\dA-G]-[A-Z]\b/g) ?? []).sort()
    : [];

/** When the servers cannot all be asked in time, those that have answered by then. */
async function pathsKnownSoon(systemId: string, { clock, reader }: Sources): Promise<SystemPaths | undefined> {
  const within = (patience: number, freshness: ServerVolumesFreshness) =>
    withTimeout(clock, patience, readSystemPaths(reader, systemId, freshness).catch(catchHidFailure));
  const whole = await within(PATIENCE.forEveryServer, 'from the map');
  const found = whole === TIMEOUT_SENTINEL ? await within(PATIENCE.forThoseKnown, 'if known') : whole;
  return found === TIMEOUT_SENTINEL || found instanceof Error ? undefined : found;
}

const cannotTell = (why: string): DocumentPart[] => [
  factList({ 'Servers at risk': `hidbot cannot tell, because ${why}.` }),
];

/** The servers with paths through an alert's ports, and those of them that reach a volume in no other way. */
export async function readPortImpact(alert: Alert, sources: Sources): Promise<DocumentPart[]> {
  const ports = portsNamedInAlert(alert);
  if (ports.length === 0) return cannotTell('HID does not say which port it is');

  const paths = await pathsKnownSoon(alert.systemId, sources);
  const attachments = paths?.attachments;
  const atRisk = paths ? hostsOnPorts(ports, paths) : [];
  const sawEverything =
    attachments?.complete && !attachments.doubt && attachments.all.every(({ volume }) => volume.paths.length > 0);
  if (atRisk.length === 0 && !sawEverything)
    return cannotTell(`HID has not said which servers have paths through ${joinAsShortList(ports, 'or')}`);

  const listed = (names: string[]): string => {
    const joined = joinAsShortList(names, 'and', MOST_NAMED);
    if (sawEverything) return joined || 'none that HID manages';
    return joined ? `${joined}, and perhaps others` : 'none of those named, but HID has not told of every server';
  };
  const cutOff = atRisk.flatMap(({ name, cutOff: { length } }) =>
    length > 0 ? `${name} (${countWithNoun(length, 'volume')})` : [],
  );
  const age = sources.clock.monotonic() - sources.reader.serverVolumes.asOf;
  const caveats = [
    ...(atRisk.length > 0 ? ['These are the configured paths, and another of them may be down too.'] : []),
    ...(paths?.outside ? [] : [OUTSIDE_HOSTS_UNKNOWN]),
    ...(age >= MINUTE ? [`The paths were read up to ${formatDuration(age)} earlier.`] : []),
  ];
  return [
    factList({
      [`Servers at risk through ${joinAsShortList(ports, 'or')}`]: listed(atRisk.map(({ name }) => name)),
      'With no other path': atRisk.length > 0 ? listed(cutOff) : undefined,
    }),
    ...(caveats.length > 0 ? [footnote(caveats.join(' '))] : []),
  ];
}
