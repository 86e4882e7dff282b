import { z } from 'zod';
import { post, type Route, type RouteCall, read, remove, SYSTEM } from '../api/route.ts';
import { step, task } from '../jobs/tasks.ts';
import { addSnmpManager, deleteSnmpManager, updateSnmpManager } from '../state/snmp.ts';
import { ipAddress } from './fields.ts';
import type { Forms } from './forms.ts';
import { byName } from './lookup.ts';

const MANAGERS = '/v1/snmp-managers';

export const snmpTarget = z.strictObject({ ipAddress, port: z.int().min(0).max(32_000) });

const addition = ({ snmpManager }: Forms['requests']) => z.strictObject({ snmpManagers: z.array(snmpManager).min(1) });

const managerIn = ({ estate, param }: RouteCall) => byName(estate.snmpManagers, param('manager'), 'SNMP manager');

export const snmpRoutes = ({ requests, replies }: Forms): Route[] => [
  read(MANAGERS, ({ estate }) => ({ snmpManagerInformationList: estate.snmpManagers.map(replies.snmpManager) })),

  post(MANAGERS, SYSTEM, addition(requests), ({ estate, startJob }, { snmpManagers }) =>
    startJob({
      title: 'Add SNMP managers',
      steps: snmpManagers.map((wanted) =>
        step(`Add SNMP manager ${wanted.name}`, () => addSnmpManager(estate, wanted)),
      ),
    }),
  ),

  post(`${MANAGERS}/{manager}`, SYSTEM, requests.snmpDestination, (call, body) => {
    const manager = managerIn(call);
    return call.startJob(
      task(`Update SNMP manager ${manager.name}`, () => updateSnmpManager(call.estate, manager, body)),
    );
  }),

  remove(`${MANAGERS}/{manager}`, SYSTEM, (call) => {
    const manager = managerIn(call);
    return call.startJob(task(`Delete SNMP manager ${manager.name}`, () => deleteSnmpManager(call.estate, manager)));
  }),
];
