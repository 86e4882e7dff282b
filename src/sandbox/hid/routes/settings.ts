import type { ZodType } from 'zod';
import {
  getRoute,
  postRoute,
  type Route,
  type RouteHandlerContext,
  STORAGE_ROLE_ONLY,
  SYSTEM_ROLE_ONLY,
} from '../api/route.ts';
import { defineSingleStepJobOnSystem } from '../jobs/single-step-jobs.ts';
import { clockSettingsBody, licenseBodies, systemNameAndContactBody } from '../reply-bodies/settings.ts';
import type { StorageSystem } from '../state/estate.ts';
import { TIME_ZONES } from '../state/settings.ts';
import { installLicenses } from '../state/systems.ts';
import { requireReachableSystemIdInPath, requireSystemById } from './lookup.ts';
import {
  clockSettingsBodySchema,
  commonSettingsBodySchema,
  licenseKeysBodySchema,
  notificationSettingsBodySchema,
} from './settings-bodies.ts';

const SETTINGS = '/v1/storage-systems/{system}/settings';

const systemIn = (call: RouteHandlerContext) => requireSystemById(call.estate, requireReachableSystemIdInPath(call));

const show = (page: string, answer: (system: StorageSystem, call: RouteHandlerContext) => unknown): Route =>
  getRoute(`${SETTINGS}/${page}`, (call) => answer(systemIn(call), call));

const change = <Body>(
  page: string,
  title: string,
  schema: ZodType<Body>,
  apply: (system: StorageSystem, body: Body, call: RouteHandlerContext) => void,
): Route =>
  postRoute(`${SETTINGS}/${page}`, [...STORAGE_ROLE_ONLY, ...SYSTEM_ROLE_ONLY], schema, (call, body) => {
    const system = systemIn(call);
    return call.startJob(defineSingleStepJobOnSystem(system.id, title, () => apply(system, body, call)));
  });

export const settingsRoutes: Route[] = [
  show('common', systemNameAndContactBody),
  show('time-zones', () => ({ timeZones: Object.entries(TIME_ZONES).map(([key, display]) => ({ key, display })) })),
  show('date-time', ({ settings }, { now }) => clockSettingsBody(settings.clock, now)),
  show('alert-notifications', ({ settings }) => settings.notifications),
  show('licenses', (system, { estate }) => ({ licenses: licenseBodies(estate, system) })),

  change('common', 'Update common settings', commonSettingsBodySchema, (system, { storageSystemName, ...rest }) => {
    system.nickname = storageSystemName;
    Object.assign(system.settings, rest);
  }),

  change(
    'date-time',
    'Update date and time',
    clockSettingsBodySchema,
    ({ settings }, { time, timeZone, ntp }, { now }) => {
      settings.clock = { aheadMs: ntp.enabled ? 0 : time - now, timeZone, ntp };
    },
  ),

  change('alert-notifications', 'Update alert notifications', notificationSettingsBodySchema, ({ settings }, body) => {
    settings.notifications = body;
  }),

  change('licenses', 'Install licenses', licenseKeysBodySchema, (system, body) =>
    installLicenses(system, body.licenseKeys),
  ),
];
