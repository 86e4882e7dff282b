import { z } from 'zod';
import { type Call, post, type Route, read, remove, SYSTEM } from '../api/route.ts';
import { step, task } from '../jobs/tasks.ts';
import { addSnmpManager, deleteSnmpManager, updateSnmpManager } from '../state/snmp.ts';
import { snmpManagerBody } from '../wire/network.ts';
import { community, ipAddress, text } from './fields.ts';
import { byName } from './lookup.ts';

const MANAGERS = '/v1/snmp-managers';

const destination = z.strictObject({ ipAddress, communityString: community, port: z.int().min(0).max(32_000) });

const addition = z.strictObject({ snmpManagers: z.array(destination.extend({ name: text })).min(1) });

const destinationIn = (body: z.infer<typeof destination>) => ({
  address: body.ipAddress,
  community: body.communityString,
  port: body.port,
});

const managerIn = ({ estate, param }: Call) => byName(estate.snmpManagers, param('manager'), 'SNMP manager');

export const snmpRoutes: Route[] = [
  read(MANAGERS, ({ estate }) => ({ snmpManagerInformationList: estate.snmpManagers.map(snmpManagerBody) })),

  post(MANAGERS, SYSTEM, addition, ({ estate, startJob }, { snmpManagers }) =>
    startJob({
      title: 'Add SNMP managers',
      steps: snmpManagers.map(({ name, ...rest }) =>
        step(`Add SNMP manager ${name}`, () => addSnmpManager(estate, { name, ...destinationIn(rest) })),
      ),
    }),
  ),

  post(`${MANAGERS}/{manager}`, SYSTEM, destination, (call, body) => {
    const manager = managerIn(call);
    return call.startJob(
      task(`Update SNMP manager ${manager.name}`, () => updateSnmpManager(call.estate, manager, destinationIn(body))),
    );
  }),

  remove(`${MANAGERS}/{manager}`, SYSTEM, (call) => {
    const manager = managerIn(call);
    return call.startJob(task(`Delete SNMP manager ${manager.name}`, () => deleteSnmpManager(call.estate, manager)));
  }),
];
