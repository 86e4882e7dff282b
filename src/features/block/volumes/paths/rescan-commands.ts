import type { Server } from '../../../../hid/api/servers.ts';
import { type DocumentPart, paragraph } from '../../../../text/document.ts';
import { inlineCode, joinRichText, type RichText, richText } from '../../../../text/rich-text.ts';
import { joinAsShortList, unique } from '../../../../text/words.ts';

export type RescanPurpose = 'new' | 'resized';

/** What makes a server notice new or larger disks, by the start of its OS type. */
const RESCANS: [string, Record<RescanPurpose, string>][] = [
  [
    'LINUX',
    { new: 'rescan-scsi-bus.sh && multipath -r', resized: 'rescan-scsi-bus.sh -s && multipathd resize map <name>' },
  ],
  ['VMWARE', { new: 'esxcli storage core adapter rescan --all', resized: 'esxcli storage core adapter rescan --all' }],
  ['WIN', { new: 'Update-HostStorageCache', resized: 'Update-HostStorageCache' }],
  ['AIX', { new: 'cfgmgr', resized: 'chvg -g <volume group>' }],
  ['SOLARIS', { new: 'cfgadm -al && devfsadm', resized: 'zpool online -e <pool> <disk>' }],
  ['HP_UX', { new: 'ioscan -fNC disk', resized: 'ioscan -fNC disk' }],
];

export function rescanInstructions(servers: Server[], purpose: RescanPurpose): DocumentPart[] {
  const commandFor = ({ os }: Server) => RESCANS.find(([prefix]) => os.startsWith(prefix))?.[1][purpose];
  const steps = unique(servers.map(commandFor)).map((command): RichText => {
    const names = joinAsShortList(servers.filter((server) => commandFor(server) === command).map(({ name }) => name));
    return command
      ? richText`Next, rescan on ${names}: ${inlineCode(command)}`
      : `Next, rescan the SCSI bus on ${names}.`;
  });
  return steps.length > 0 ? [paragraph(joinRichText(steps, '\n'))] : [];
}
