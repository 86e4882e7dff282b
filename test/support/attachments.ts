import type { HidSimulator } from '../../src/sandbox/hid/simulator.ts';

/** All that HID holds of a server's attachments, by system and label. Its WWPNs are given by their place in its list. */
export function attachmentsOf({ estate }: HidSimulator, serverName: string) {
  const server = estate.servers.find(({ name }) => name === serverName);
  const entries = estate.attachments
    .filter(({ serverId }) => serverId === server?.id)
    .map(({ systemId, volumeId, lun, hostMode, hostModeOptions, paths }) => [
      `${systemId} ${estate.volumes.find((volume) => volume.systemId === systemId && volume.id === volumeId).label}`,
      {
        lun,
        hostMode,
        hostModeOptions,
        paths: paths.map(({ portId, wwpns }) => `${portId}:${wwpns.map((wwpn) => server.wwpns.indexOf(wwpn))}`).sort(),
      },
    ]);
  return Object.fromEntries(entries);
}
