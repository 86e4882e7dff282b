import { notFoundError } from '../api/errors.ts';
import { getRoute, type Route, type RouteHandlerContext } from '../api/route.ts';
import {
  capacitySummaryBody,
  hardwareAlertBody,
  hardwareSummaryBody,
  poolAlertBodies,
} from '../reply-bodies/alerts.ts';
import { hardwareAlerts } from '../state/alerts.ts';
import { HARDWARE_COMPONENTS, type HardwareComponent, itemsOnSystem, type StorageSystem } from '../state/estate.ts';
import { requireSystemById } from './lookup.ts';

function componentIn({ param }: RouteHandlerContext): HardwareComponent {
  const component = HARDWARE_COMPONENTS.find((name) => name === param('component'));
  if (!component) throw notFoundError('Resource type', param('component'));
  return component;
}

/** The same five operations serve the whole estate and a single system. */
function routesUnder(base: string, scope: (call: RouteHandlerContext) => StorageSystem[]): Route[] {
  // A system that is cut off reports nothing, which looks exactly like health.
  const reporting = (call: RouteHandlerContext) => scope(call).filter(({ accessible }) => accessible);
  const pools = (call: RouteHandlerContext) =>
    reporting(call).flatMap((system) =>
      itemsOnSystem(call.estate.pools, system.id).flatMap((pool) => poolAlertBodies(system, pool)),
    );
  const parts = (call: RouteHandlerContext, component: HardwareComponent) =>
    reporting(call).flatMap((system) =>
      hardwareAlerts(call.estate, system.id, component).map((part) => hardwareAlertBody(system, part)),
    );

  return [
    getRoute(`${base}/capacity`, (call) => capacitySummaryBody(pools(call).length > 0)),
    getRoute(`${base}/capacity/pool`, (call) => ({ capacityAlertInformationList: pools(call) })),
    getRoute(`${base}/hardware`, (call) =>
      hardwareSummaryBody(HARDWARE_COMPONENTS.filter((component) => parts(call, component).length > 0)),
    ),
    getRoute(`${base}/hardware/disk`, (call) => ({ diskAlertInformationList: parts(call, 'disk') })),
    getRoute(`${base}/hardware/{component}`, (call) => ({ alertInformationList: parts(call, componentIn(call)) })),
  ];
}

export const monitoringRoutes: Route[] = [
  ...routesUnder('/v1/monitoring/status', ({ estate }) => estate.systems),
  ...routesUnder('/v1/monitoring/status/{system}', ({ estate, param }) => [requireSystemById(estate, param('system'))]),
];
