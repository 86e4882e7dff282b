import { z } from 'zod';
import {
  deleteRoute,
  getRoute,
  postRoute,
  type Route,
  type RouteHandlerContext,
  SYSTEM_ROLE_ONLY,
} from '../api/route.ts';
import { defineSingleStepJob, jobStep } from '../jobs/single-step-jobs.ts';
import { addSnmpManager, deleteSnmpManager, updateSnmpManager } from '../state/snmp.ts';
import { ipAddressSchema } from './fields.ts';
import { requireItemWithName } from './lookup.ts';
import type { ReleaseFormats } from './release-formats.ts';

const MANAGERS = '/v1/snmp-managers';

export const snmpTargetFieldsSchema = z.strictObject({ ipAddress: ipAddressSchema, port: z.int().min(0).max(32_000) });

const addition = ({ snmpManager }: ReleaseFormats['requests']) =>
  z.strictObject({ snmpManagers: z.array(snmpManager).min(1) });

const managerIn = ({ estate, param }: RouteHandlerContext) =>
  requireItemWithName(estate.snmpManagers, param('manager'), 'SNMP manager');

export const snmpRoutes = ({ requests, replies, checkUpdate }: ReleaseFormats): Route[] => [
  getRoute(MANAGERS, ({ estate }) => ({ snmpManagerInformationList: estate.snmpManagers.map(replies.snmpManager) })),

  postRoute(MANAGERS, SYSTEM_ROLE_ONLY, addition(requests), ({ estate, startJob }, { snmpManagers }) =>
    startJob({
      title: 'Add SNMP managers',
      steps: snmpManagers.map((wanted) =>
        jobStep(`Add SNMP manager ${wanted.name}`, () => addSnmpManager(estate, wanted)),
      ),
    }),
  ),

  postRoute(`${MANAGERS}/{manager}`, SYSTEM_ROLE_ONLY, requests.snmpUpdate, (call, body) => {
    const manager = managerIn(call);
    checkUpdate?.(
      { ipAddress: body.address, port: body.port, username: body.username },
      { ipAddress: manager.address, port: manager.port, username: manager.user?.username },
    );
    const { address = manager.address, port = manager.port, username = manager.user?.username, security } = body;
    const credentials = security && username ? { user: { username, ...security } } : { community: body.community };
    return call.startJob(
      defineSingleStepJob(`Update SNMP manager ${manager.name}`, () =>
        updateSnmpManager(call.estate, manager, { address, port, ...credentials }),
      ),
    );
  }),

  deleteRoute(`${MANAGERS}/{manager}`, SYSTEM_ROLE_ONLY, (call) => {
    const manager = managerIn(call);
    return call.startJob(
      defineSingleStepJob(`Delete SNMP manager ${manager.name}`, () => deleteSnmpManager(call.estate, manager)),
    );
  }),
];
